"""What every layer needs: the start of Sage, types, progress bars and the size of the memory."""
