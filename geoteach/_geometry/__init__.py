"""Where things are: shapes, grids, points and lags, and the covariograms of shapes."""
