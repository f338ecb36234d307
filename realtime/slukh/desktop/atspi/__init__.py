"""Labels, fields and GNOME's windows on Linux, through the accessibility bus, AT-SPI."""
