"""A pen for solids in perspective. It hides nothing by itself: draw from back to front."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from .colors import BLUE, GRAY, INK, ROCK, mixed
from .outlines import arc
from .pen import THIN, Array, Pen

# Toward the lamp, in the viewer's frame: to the right, upward, and out of the sheet.
LAMP = np.array([-0.45, 0.65, 0.61])
EYE_DISTANCE = 30  # in units of the sheet


class Space(Pen):
    """Takes points (x, y, z): x runs to the right, y away from the viewer, and z up."""

    def __init__(
        self, ax: Axes, origin: ArrayLike, scale: float, turn: float, tilt: float
    ) -> None:
        super().__init__(ax, self._project)
        self._origin = np.asarray(origin, dtype=float)
        self._scale = scale
        turn, tilt = np.radians([turn, tilt])
        right = np.array([np.cos(turn), np.sin(turn), 0])
        toward = np.array([np.sin(turn), -np.cos(turn), np.tan(tilt)]) * np.cos(tilt)
        self._frame = np.array([right, np.cross(toward, right), toward])

    def _project(self, points: Array) -> Array:
        seen = self._scale * points @ self._frame.T
        shrinking = 1 - seen[..., 2:] / EYE_DISTANCE
        return np.asarray(self._origin + seen[..., :2] / shrinking)

    def block(
        self, corner: ArrayLike, size: ArrayLike, color: str = ROCK, tint: float = 0.3
    ) -> None:
        """A box. Below a `tint` of 1 it is of glass, and its far edges show faintly."""
        eye = self._frame[2] * EYE_DISTANCE / self._scale
        front = []
        for axis, end in product(range(3), (0, 1)):
            unit = np.insert([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], axis, end, axis=1)
            face = np.asarray(corner) + unit * np.asarray(size)
            normal = np.eye(3)[axis] * (2 * end - 1)
            if normal @ (eye - face[0]) > 0:
                front.append((face, normal))
            elif tint < 1:
                self.line(face, mixed(GRAY, "white", 0.45), 0.6, dashed=True)
        for face, normal in front:
            shade = to_hex(tuple(lit(color, self._frame @ normal)))
            self.area(face, shade, tint, weight=0)
            self.line(face, mixed(color, INK, 0.4), THIN)

    def ball(
        self, center: ArrayLike, radius: float, color: str = BLUE, tint: float = 1
    ) -> None:
        """A shaded ball."""
        x, y = self.on_sheet(center)
        size = self.on_sheet(np.asarray(center) + radius * self._frame[0])[0] - x
        right, up = np.meshgrid(*2 * [np.linspace(-1, 1, 200)])
        toward = np.sqrt(np.maximum(1 - right**2 - up**2, 0))
        picture = self.ax.imshow(
            lit(color, np.dstack([right, up, toward])),
            extent=(x - size, x + size, y - size, y + size),
            origin="lower",
            alpha=tint,
            zorder=self.layer,
        )
        picture.set_clip_path(Circle((x, y), size, transform=self.ax.transData))
        rim = Circle((x, y), size, fill=False, color=color, lw=THIN, zorder=self.layer)
        self.ax.add_patch(rim)

    def surface(self, x: Array, y: Array, z: Array, color: str = BLUE, tint: float = 1) -> None:
        """A shaded sheet through a table of points, as `np.meshgrid` lays them out."""
        mesh = np.dstack([x, y, z])
        corners = [mesh[:-1, :-1], mesh[1:, :-1], mesh[1:, 1:], mesh[:-1, 1:]]
        tiles = np.stack(corners, axis=2).reshape(-1, 4, 3)
        tiles = tiles[np.argsort(tiles.mean(axis=1) @ self._frame[2])]
        normals = np.cross(tiles[:, 2] - tiles[:, 0], tiles[:, 3] - tiles[:, 1]) @ self._frame.T
        normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-30
        normals[normals[:, 2] < 0] *= -1
        patches = PolyCollection(
            list(self.on_sheet(tiles)),
            facecolors=lit(color, normals),
            linewidths=0,
            antialiased=False,  # or the seams between the tiles would show
            alpha=tint,
            zorder=self.layer,
        )
        self.ax.add_collection(patches)

    def core(self, top: ArrayLike, length: float, radius: float, color: str = ROCK) -> None:
        """A vertical cylinder, such as a drill core, hanging from `top`."""
        x, y, z = np.asarray(top, dtype=float)
        angle, depth = np.meshgrid(np.linspace(0, 2 * np.pi, 49), [0, length])
        self.surface(x + radius * np.cos(angle), y + radius * np.sin(angle), z - depth, color)
        lid = level(arc((x, y), radius), z)
        self.area(lid, mixed(color, "white", 0.55), tint=1, weight=0)
        self.line(lid, mixed(color, INK, 0.3), THIN)


def level(outline: ArrayLike, height: float, axis: int = 2) -> Array:
    """A plane outline set in space, at this value of z, or of x or y for `axis` 0 or 1."""
    return np.insert(np.asarray(outline, dtype=float), axis, height, axis=-1)


def lit(color: str, normals: Array) -> Array:
    """The color of a surface that faces these ways, in the viewer's frame."""
    facing = (normals @ LAMP)[..., None]
    pale = 0.2 + 0.5 * np.clip(facing, 0, 1) ** 2
    shade = 0.9 + 0.2 * np.minimum(facing, 0.5)
    return np.asarray(((1 - pale) * np.array(to_rgb(color)) + pale) * shade)
