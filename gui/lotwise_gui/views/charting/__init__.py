"""What the charts share: a pyqtgraph frame, a canvas, a legend and hints."""
