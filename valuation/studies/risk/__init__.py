"""How the value moves with the transfer year and with its inputs."""
