"""Self-contained HTML pages. `page.render` fills a template that extends base.html."""
