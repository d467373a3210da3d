"""Equity betas from share prices, by the methods of ACM, PwC and Rebel."""
