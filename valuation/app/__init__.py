"""The app: a door in the browser to the same jobs and content as the commands."""
