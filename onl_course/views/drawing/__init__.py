"""Pictures described once, as shapes, and drawn by matplotlib or as SVG."""
