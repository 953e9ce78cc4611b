"""From data to a model: declustering, experimental variograms and fitting.

Looking at the data (chapters 13 and 14):

    statistics.py      `decluster` and `describe`
    experimental.py    `variogram`, step by step
      estimators.py      what is averaged over the pairs, and how the means are combined
      means.py           the averaging itself
      classes.py         which class a distance falls in
      cone.py            which pairs lie along a direction
    cloud.py           `variogram_cloud`
    lag_map.py         `variogram_map`
    pairs.py           every pair of near points, for all three
    rounded.py         what rounding may have done to a lag on the edge of a class

Fitting (chapters 15 and 21):

    least_squares.py   `fit`, step by step
      misfit.py          the search for the least misfit
      generalized.py     the covariance between classes, for weights="generalized"
    likelihood.py      `log_likelihood` and `fit_likelihood`
    parameters.py      a model as numbers, for both kinds of fit
      fixed.py           the ones that a user holds
      doubts.py          warnings about where they ended
    coregional_fit.py  `fit_coregionalization`
      semidefinite.py    the search for its matrices of sills
"""
