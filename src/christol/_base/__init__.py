"""What every layer needs: errors, limits and progress reports."""
