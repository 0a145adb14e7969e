using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetTopologySuite.Geometries;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// Moves many vertices onto a map in metres, at a small part of <see cref="Reprojection"/>'s cost. Over a tile of some
/// 30 km a projection is a polynomial to well within a micrometre, so PROJ moves 5 x 5 nodes and the rest is
/// interpolated. Each tile is checked against PROJ between its nodes. Where that fails, as across the 180th meridian or
/// the cells of a datum's grid, PROJ moves every vertex. A vertex's result depends on nothing but its place, so edges
/// that features share stay shared. Thread-safe.
/// </summary>
internal sealed class TiledReprojection(Crs source, Crs target)
{
    public const double ToleranceMetres = 1e-6;

    private const int Side = 5;

    // Chebyshev-Lobatto nodes. They include the ends, so neighbouring tiles agree along their border.
    private const double Inner = 0.7071067811865476;
    private static readonly double[] Nodes = [-1, -Inner, 0, Inner, 1];

    // Where the error of interpolation is about largest.
    private static readonly double[] Checks = [-0.89, -0.4, 0.4, 0.89];

    private readonly bool isMoved = !source.IsSame(target);

    // A power of two, so that dividing by it is exact.
    private readonly double tileSize = source.IsGeographic ? 0.25 : 32_768;

    // Null for a tile that failed its check.
    private readonly ConcurrentDictionary<(double Column, double Row), Pair[]?> tiles = new();

    /// <summary>Moves pairs of x and y in place; false if one has no place in the target.</summary>
    public bool Apply(Span<double> ordinates)
    {
        var points = MemoryMarshal.Cast<double, Pair>(ordinates);
        if (isMoved && Interpolate(points) is { } left)
        {
            MoveExactly(points, left);
        }

        foreach (var ordinate in ordinates)
        {
            if (!double.IsFinite(ordinate))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves the geometry in place; false, leaving it as it was, if a vertex has no place in the target.</summary>
    public bool Apply(Geometry geometry)
    {
        var vertices = geometry.Coordinates;
        var ordinates = new double[2 * vertices.Length];
        for (var i = 0; i < vertices.Length; i++)
        {
            ordinates[2 * i] = vertices[i].X;
            ordinates[(2 * i) + 1] = vertices[i].Y;
        }

        if (!Apply(ordinates))
        {
            return false;
        }

        for (var i = 0; i < vertices.Length; i++)
        {
            vertices[i].X = ordinates[2 * i];
            vertices[i].Y = ordinates[(2 * i) + 1];
        }

        geometry.GeometryChanged();
        return true;
    }

    /// <param name="u">From -1 to 1 across the tile, as is <paramref name="v"/>.</param>
    private static Pair Evaluate(Pair[] tile, double u, double v)
    {
        var across = new Weights(u);
        return new Weights(v).Sum(
            across.Sum(tile[0], tile[1], tile[2], tile[3], tile[4]),
            across.Sum(tile[5], tile[6], tile[7], tile[8], tile[9]),
            across.Sum(tile[10], tile[11], tile[12], tile[13], tile[14]),
            across.Sum(tile[15], tile[16], tile[17], tile[18], tile[19]),
            across.Sum(tile[20], tile[21], tile[22], tile[23], tile[24]));
    }

    /// <returns>The positions of the points that were not moved; null if there are none.</returns>
    private List<int>? Interpolate(Span<Pair> points)
    {
        List<int>? left = null;
        Pair[]? tile = null;
        var tileCorner = Vector128.Create(double.NaN);
        for (var i = 0; i < points.Length; i++)
        {
            var scaled = points[i] * (1 / tileSize);
            var corner = Vector128.Floor(scaled);
            if (corner != tileCorner)
            {
                tileCorner = corner;
                tile = tiles.GetOrAdd((corner[0], corner[1]), static (key, owner) => owner.Fit(key.Column, key.Row), this);
            }

            if (tile is null)
            {
                (left ??= []).Add(i);
                continue;
            }

            var within = ((scaled - corner) * 2) - Pair.One;
            points[i] = Evaluate(tile, within[0], within[1]);
        }

        return left;
    }

    private Pair[]? Fit(double column, double row)
    {
        List<(double U, double V)> places =
        [
            .. Nodes.SelectMany(v => Nodes.Select(u => (u, v))),
            .. Checks.SelectMany(v => Checks.Select(u => (u, v))),
        ];
        double[] xs = [.. places.Select(place => (column + ((place.U + 1) / 2)) * tileSize)];
        double[] ys = [.. places.Select(place => (row + ((place.V + 1) / 2)) * tileSize)];
        if (!Reprojection.Between(source, target).Apply(xs, ys))
        {
            return null;
        }

        Pair[] tile = [.. xs.Zip(ys, (x, y) => Vector128.Create(x, y)).Take(Side * Side)];
        bool IsTrue(int check)
        {
            var found = Evaluate(tile, places[check].U, places[check].V);
            return double.Hypot(found[0] - xs[check], found[1] - ys[check]) <= ToleranceMetres / 2;
        }

        return Enumerable.Range(tile.Length, places.Count - tile.Length).All(IsTrue) ? tile : null;
    }

    private void MoveExactly(Span<Pair> points, List<int> positions)
    {
        var xs = new double[positions.Count];
        var ys = new double[positions.Count];
        for (var i = 0; i < xs.Length; i++)
        {
            xs[i] = points[positions[i]][0];
            ys[i] = points[positions[i]][1];
        }

        Reprojection.Between(source, target).Apply(xs, ys);
        for (var i = 0; i < xs.Length; i++)
        {
            points[positions[i]] = Vector128.Create(xs[i], ys[i]);
        }
    }

    /// <summary>Lagrange's weights of the outer four nodes. That of the middle one makes their sum 1.</summary>
    private readonly struct Weights
    {
        private readonly double first, second, fourth, fifth;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Weights(double t)
        {
            var ofEnds = t * ((t * t) - 0.5);
            var ofInner = 2 * t * (1 - (t * t));
            first = ofEnds * (t - 1);
            second = ofInner * (t - Inner);
            fourth = ofInner * (t + Inner);
            fifth = ofEnds * (t + 1);
        }

        /// <summary>Differences from the middle node are small, so little is lost to rounding.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Sum(Pair a, Pair b, Pair middle, Pair d, Pair e) =>
            middle + (((a - middle) * first) + ((b - middle) * second) + ((d - middle) * fourth) + ((e - middle) * fifth));
    }
}
