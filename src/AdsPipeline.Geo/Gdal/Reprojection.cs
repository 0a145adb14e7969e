using System.Collections.Concurrent;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Moves coordinates from one system to another. An instance belongs to the thread that asked for it.</summary>
internal sealed class Reprojection
{
    // Choosing a datum shift searches PROJ's database, which costs more than moving a small survey.
    [ThreadStatic]
    private static Dictionary<(Crs, Crs), Reprojection>? known;

    private static readonly ConcurrentDictionary<(Crs, Crs), bool> Ballpark = new();

    private readonly TransformHandle? transform;
    private double[] xs = [], ys = [];
    private int[] succeeded = [];

    private Reprojection(Crs source, Crs target)
    {
        if (source.IsSame(target))
        {
            return;
        }

        using CrsHandle from = source.Open(), to = target.Open();
        transform = Native.OCTNewCoordinateTransformation(from, to);
        if (transform.IsInvalid)
        {
            throw new InputException($"Coordinates in {source} cannot be converted to {target}. Check the `crs` settings.");
        }
    }

    public static Reprojection Between(Crs source, Crs target)
    {
        known ??= [];
        return known.TryGetValue((source, target), out var found) ? found : known[(source, target)] = new Reprojection(source, target);
    }

    /// <summary>
    /// Whether no shift is known between the two datums, as when a .prj names only an ellipsoid. PROJ then applies
    /// none, which it calls a ballpark transformation.
    /// </summary>
    public static bool IsBallpark(Crs source, Crs target) => Ballpark.GetOrAdd((source, target), _ =>
    {
        using CrsHandle from = source.Open(), to = target.Open();
        if (Native.OSRIsSameGeogCS(from, to) != 0)
        {
            return false;
        }

        var options = Native.OCTNewCoordinateTransformationOptions();
        var isSet = Native.OCTCoordinateTransformationOptionsSetBallparkAllowed(options, 0) != 0;
        using var exact = Native.OCTNewCoordinateTransformationEx(from, to, options);
        Native.OCTDestroyCoordinateTransformationOptions(options);
        return isSet && exact.IsInvalid;
    });

    /// <summary>Moves the points in place. One that has no place in the target becomes NaN, and the result is false.</summary>
    public unsafe bool Apply(Span<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        if (succeeded.Length < x.Length)
        {
            succeeded = new int[x.Length];
        }

        if (transform is not null && !x.IsEmpty)
        {
            succeeded.AsSpan(0, x.Length).Clear();
            fixed (double* east = x, north = y)
            fixed (int* flags = succeeded)
            {
                _ = Native.OCTTransformEx(transform, x.Length, east, north, null, flags);
            }
        }

        var all = true;
        for (var i = 0; i < x.Length; i++)
        {
            if ((transform is not null && succeeded[i] == 0) || !double.IsFinite(x[i]) || !double.IsFinite(y[i]))
            {
                (x[i], y[i], all) = (double.NaN, double.NaN, false);
            }
        }

        return all;
    }

    public (double X, double Y) Apply(double x, double y)
    {
        Apply(new Span<double>(ref x), new Span<double>(ref y));
        return (x, y);
    }

    /// <summary>Moves the geometry in place; false, leaving it as it was, if a vertex has no place in the target.</summary>
    public bool Apply(Geometry geometry)
    {
        var vertices = geometry.Coordinates;
        if (xs.Length < vertices.Length)
        {
            (xs, ys) = (new double[vertices.Length], new double[vertices.Length]);
        }

        for (var i = 0; i < vertices.Length; i++)
        {
            (xs[i], ys[i]) = (vertices[i].X, vertices[i].Y);
        }

        if (!Apply(xs.AsSpan(0, vertices.Length), ys.AsSpan(0, vertices.Length)))
        {
            return false;
        }

        for (var i = 0; i < vertices.Length; i++)
        {
            (vertices[i].X, vertices[i].Y) = (xs[i], ys[i]);
        }

        geometry.GeometryChanged();
        return true;
    }

    /// <summary>The box around a box's image, from a lattice over it; empty if none of it has a place in the target.</summary>
    public Envelope Apply(Envelope box)
    {
        const int Steps = 32;
        var image = new Envelope();
        for (var i = 0; i <= Steps && !box.IsNull; i++)
        {
            for (var j = 0; j <= Steps; j++)
            {
                var (x, y) = Apply(double.Lerp(box.MinX, box.MaxX, (double)i / Steps), double.Lerp(box.MinY, box.MaxY, (double)j / Steps));
                if (!double.IsNaN(x))
                {
                    image.ExpandToInclude(x, y);
                }
            }
        }

        return image;
    }
}
