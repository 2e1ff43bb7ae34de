"""`reknit bridge`: MQTT in and out. Each side is acknowledged only once the other has the message."""
