"""One module for each chapter or primer, and one public function for each sketch."""
