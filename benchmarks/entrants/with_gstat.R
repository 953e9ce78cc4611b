# The workloads in gstat. protocol.py describes the files, and has the same constants.
suppressMessages({library(sp); library(gstat)})
arguments <- commandArgs(trailingOnly = TRUE)
place <- function(name) file.path(arguments[2], name)
doubles <- function(name) readBin(place(name), "double", file.size(place(name)) / 8)

axes <- if (arguments[1] == "W8") c("x", "y", "up") else c("x", "y")
data <- setNames(as.data.frame(matrix(doubles("data"), ncol = length(axes) + 1)), c(axes, "z"))
if (nrow(data)) coordinates(data) <- axes
axis <- doubles("axis")
model <- vgm(0.9, "Exp", 100, nugget = 0.1)
nodes <- function() SpatialPoints(expand.grid(y = axis, x = axis)[2:1])
kriging <- function(...) unlist(krige(z ~ 1, data, nodes(), model, debug.level = 0, ...)@data, use.names = FALSE)
blocks <- function() {
  short <- vgm(14, "Sph", 400, nugget = 1, anis = c(0, 0, 0, 1, 30 / 400))
  both <- vgm(11, "Sph", 2000, anis = c(0, 0, 0, 1, 45 / 2000), add.to = short)
  centers <- SpatialPoints(matrix(axis, ncol = 3))
  across <- c(-37.5, -12.5, 12.5, 37.5)
  points <- expand.grid(x = across, y = across, z = c(-2.5, 2.5))
  found <- krige(z ~ 1, data, centers, both, nmax = 24, block = points, debug.level = 0)
  unlist(found@data, use.names = FALSE)
}

work <- switch(arguments[1],
  W1 = function() variogram(z ~ 1, data, boundaries = axis)$gamma,
  W2 = function() kriging(),
  W3 = function() kriging(nmax = 24),
  W4 = function() unlist(gstat.cv(gstat(NULL, "z", z ~ 1, data, model = model), verbose = FALSE)@data[1:2]),
  W5 = function() {
    field <- gstat(formula = z ~ 1, dummy = TRUE, beta = 0, model = model, nmax = 24)
    predict(field, nodes(), nsim = 1, debug.level = 0)$sim1
  },
  W6 = function() kriging(beta = 0, nmax = 24, nsim = 100),
  W8 = blocks
)

set.seed(1)
seconds <- c()
while (length(seconds) < 7 && sum(seconds) < 8) {
  Sys.sleep(0.3)
  seconds <- c(seconds, system.time(answer <- work())[["elapsed"]])
}
status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else "VmHWM"
writeBin(1024 * as.numeric(gsub("\\D", "", grep("VmHWM", status, value = TRUE))), place("memory"))
writeBin(seconds, place("seconds"))
writeBin(as.numeric(answer), place("answer"))
