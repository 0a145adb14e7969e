using System.Numerics;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>Turns arcs, each given by three of its points, into short lines. Paths are x, y, x, y and so on.</summary>
internal static class CircularArcs
{
    // A circle's area then comes out short by 3 parts in a million, as it does from a file.
    private const double StepRadians = Math.PI / 720;

    /// <summary>A chain of arcs, in which each starts where the last one ended.</summary>
    public static List<double> Through(List<double> positions)
    {
        var points = Points(positions);
        var path = points.Take(1).ToList();
        for (var i = 0; i + 2 < points.Count; i += 2)
        {
            path.AddRange(Arc(points[i], points[i + 1], points[i + 2]));
        }

        return Flat(path);
    }

    /// <summary>The whole circle through three points.</summary>
    public static List<double> Circle(List<double> positions) =>
        Points(positions) is [var first, var second, var third, ..] && Centre(first, second, third) is { } centre
            ? Flat([first, .. Sweep(centre, first, Math.Tau), first])
            : positions;

    /// <summary>The points after the start.</summary>
    private static List<Complex> Arc(Complex start, Complex middle, Complex end)
    {
        if (start == end)
        {
            return [.. Sweep((start + middle) / 2, start, Math.Tau), end];
        }

        if (Centre(start, middle, end) is not { } centre)
        {
            return [middle, end];
        }

        var anticlockwise = (((end - centre) / (start - centre)).Phase + Math.Tau) % Math.Tau;
        var turnsLeft = ((end - start) / (middle - start)).Imaginary > 0;
        return [.. Sweep(centre, start, turnsLeft ? anticlockwise : anticlockwise - Math.Tau), end];
    }

    /// <summary>The points strictly between the ends.</summary>
    private static IEnumerable<Complex> Sweep(Complex centre, Complex start, double angle)
    {
        var steps = Math.Max(1, (int)Math.Ceiling(Math.Abs(angle) / StepRadians));
        return Enumerable.Range(1, steps - 1)
            .Select(step => centre + ((start - centre) * Complex.FromPolarCoordinates(1, angle * step / steps)));
    }

    /// <summary>Null for points on a line.</summary>
    private static Complex? Centre(Complex first, Complex second, Complex third)
    {
        var ratio = (third - first) / (second - first);
        if (!(Math.Abs(ratio.Imaginary) > 1e-9))
        {
            return null;
        }

        var conjugate = Complex.Conjugate(ratio);
        return first + ((second - first) * (ratio - (ratio * conjugate)) / (ratio - conjugate));
    }

    private static List<Complex> Points(List<double> positions) =>
        [.. positions.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];

    private static List<double> Flat(List<Complex> points) =>
        [.. points.SelectMany(point => new[] { point.Real, point.Imaginary })];
}
