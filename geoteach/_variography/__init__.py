"""From data to a model: declustering, experimental variograms and fitting."""
