"""What a notebook uses to teach: widgets and exercise checks."""
