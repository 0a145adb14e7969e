using System.Numerics;
using System.Numerics.Tensors;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// Finds round patches of live foliage at every size, as the peaks of differences of Gaussians.
/// No one blur serves a stand: one that keeps saplings apart breaks an old tree into branches.
/// An instance serves one thread.
/// </summary>
internal sealed class BlobSearch
{
    private const double FinestShareOfSmoothing = 0.75;
    private const double WidestBlurM = 3.5;
    private const float LeastContrast = 0.03f;

    // At 1 a peak falls alike in all directions, and at 0 it is the edge of a meadow or a road.
    private const double LeastRoundness = 0.15;
    private const int Rays = 16;

    private static readonly double Step = Math.Sqrt(2);

    private readonly Canopy canopy;
    private readonly double cellM;
    private readonly double[] sigmas;
    private readonly GaussianBlur[] blurs;
    private readonly List<Blob> blobs = [];
    private readonly bool hasSun;

    // The size that the evidence favours goes with the smoothing, as the finest blur does.
    private readonly double sizeScale;

    // The first points the way that shadows fall.
    private readonly Complex[] rays;

    public BlobSearch(Canopy canopy, Lighting lighting, CrownThresholds thresholds, double cellM)
    {
        this.canopy = canopy;
        this.cellM = cellM;
        sigmas = Sigmas(thresholds, cellM);
        blurs = Array.ConvertAll(sigmas, sigma => new GaussianBlur(sigma));
        hasSun = lighting.HasSun;
        sizeScale = thresholds.SmoothingM / new CrownThresholds().SmoothingM;
        var first = Math.Atan2(lighting.Shadows.Y, lighting.Shadows.X);
        rays = new Complex[Rays];
        for (var ray = 0; ray < Rays; ray++)
        {
            rays[ray] = Complex.FromPolarCoordinates(1, first + (Math.Tau * ray / Rays));
        }
    }

    /// <summary>The foliage under the finest blur, once <see cref="Find"/> has run.</summary>
    public float[] Finest => canopy.Spare(0);

    /// <summary>How far, in cells, the foliage lies that decides a blob.</summary>
    public static int Reach(CrownThresholds thresholds, double cellM)
    {
        var sigmas = Sigmas(thresholds, cellM);
        return GaussianBlur.RadiusOf(sigmas[^1]) + CurvatureStep(RadiusAt(sigmas[^2]));
    }

    /// <summary>The blobs of the tile that the canopy holds, from the smallest up. The list is used again.</summary>
    public List<Blob> Find()
    {
        var count = canopy.Window.Count;
        blobs.Clear();
        var finer = canopy.Spare(1);
        var coarser = canopy.Spare(2);
        blurs[0].Apply(canopy.Foliage, Finest, canopy.Columns, canopy.Rows);
        Array.Copy(Finest, finer, count);
        for (var level = 1; level < blurs.Length; level++)
        {
            blurs[level].Apply(canopy.Foliage, coarser, canopy.Columns, canopy.Rows);
            var contrast = finer.AsSpan(0, count);
            TensorPrimitives.Subtract(contrast, coarser.AsSpan(0, count), contrast);
            AddPeaks(finer, RadiusAt(sigmas[level - 1]));
            (finer, coarser) = (coarser, finer);
        }

        return blobs;
    }

    /// <summary>In cells. There are at least two.</summary>
    private static double[] Sigmas(CrownThresholds thresholds, double cellM)
    {
        List<double> sigmas = [Math.Max(0.5, FinestShareOfSmoothing * thresholds.SmoothingM / cellM)];
        do
        {
            sigmas.Add(sigmas[^1] * Step);
        }
        while (sigmas[^1] * cellM * Math.Sqrt(Step) < WidestBlurM);
        return [.. sigmas];
    }

    /// <summary>The radius of the disc that stands out most between this blur and the next.</summary>
    private static double RadiusAt(double sigma) => sigma * Math.Sqrt(2 * Step);

    private static int CurvatureStep(double radius) => Math.Max(1, (int)Math.Round(radius / 2));

    private void AddPeaks(float[] contrast, double radius)
    {
        var columns = canopy.Columns;
        var lastRow = canopy.Rows - 1;
        for (var row = 0; row <= lastRow; row++)
        {
            var line = contrast.AsSpan(row * columns, columns);
            for (var column = NextCrest(line, 0); column < columns; column = NextCrest(line, column + 1))
            {
                if (IsPeak(contrast, column, row) && Roundness(contrast, column, row, radius) >= LeastRoundness)
                {
                    blobs.Add(new Blob(column, row, radius, CuesAt(column, row, radius, line[column])));
                }
            }
        }
    }

    /// <summary>Skips the cells that are faint, or lower than the next in their row.</summary>
    private static int NextCrest(ReadOnlySpan<float> line, int column)
    {
        var least = new Vector<float>(LeastContrast);
        for (; column > 0 && column + Vector<float>.Count < line.Length; column += Vector<float>.Count)
        {
            var here = new Vector<float>(line[column..]);
            var beside = Vector.MaxNative(new Vector<float>(line[(column - 1)..]), new Vector<float>(line[(column + 1)..]));
            var lane = Vector.IndexOfWhereAllBitsSet(Vector.GreaterThanOrEqual(here, Vector.MaxNative(beside, least)));
            if (lane >= 0)
            {
                return column + lane;
            }
        }

        return column;
    }

    private bool IsPeak(float[] contrast, int column, int row)
    {
        var peak = At(contrast, column, row);
        if (peak < LeastContrast)
        {
            return false;
        }

        for (var y = row - 1; y <= row + 1; y++)
        {
            for (var x = column - 1; x <= column + 1; x++)
            {
                if (At(contrast, x, y) > peak)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Four times the determinant of the curvature, over the square of its trace.</summary>
    private double Roundness(float[] contrast, int column, int row, double radius)
    {
        var step = CurvatureStep(radius);
        double Beside(int right, int down) => At(contrast, column + (right * step), row + (down * step));
        var across = Beside(1, 0) + Beside(-1, 0) - (2 * Beside(0, 0));
        var along = Beside(0, 1) + Beside(0, -1) - (2 * Beside(0, 0));
        var twist = (Beside(1, 1) + Beside(-1, -1) - Beside(1, -1) - Beside(-1, 1)) / 4;
        return 4 * ((across * along) - (twist * twist)) / ((across + along) * (across + along));
    }

    private BlobCues CuesAt(int column, int row, double radius, double contrast)
    {
        // The cell on a ray, or -1 outside the picture.
        int CellAt(int ray, double distance)
        {
            var x = column + (int)Math.Round(rays[ray].Real * distance);
            var y = row + (int)Math.Round(rays[ray].Imaginary * distance);
            var cell = (y * canopy.Columns) + x;
            var isInside = (uint)x < (uint)canopy.Columns && (uint)y < (uint)canopy.Rows;
            return isInside && !float.IsNaN(canopy.Light[cell]) ? cell : -1;
        }

        // Two circles of cells inside the blob, one after the other.
        Span<int> inner = stackalloc int[2 * Rays];
        var outside = 0;
        for (var ray = 0; ray < Rays; ray++)
        {
            inner[ray] = CellAt(ray, 0.3 * radius);
            inner[Rays + ray] = CellAt(ray, 0.7 * radius);
            outside += CellAt(ray, (1.1 * radius) + (0.2 / cellM)) < 0 ? 1 : 0;
            outside += CellAt(ray, (1.3 * radius) + (0.7 / cellM)) < 0 ? 1 : 0;
        }

        var fading = hasSun ? (Fading(inner[..Rays]) + Fading(inner[Rays..])) / 2 : 0;
        return new BlobCues(contrast, Math.Log(radius * cellM / sizeScale), fading, outside / (2.0 * Rays), Patchiness(inner));
    }

    /// <summary>The mean difference in light across a circle, over the five rays nearest the sun.</summary>
    private double Fading(ReadOnlySpan<int> circle)
    {
        var sum = 0.0;
        for (var turn = -2; turn <= 2; turn++)
        {
            var sunward = circle[(Rays / 2) + turn];
            var far = circle[(Rays + turn) % Rays];
            if (sunward >= 0 && far >= 0)
            {
                sum += Math.Clamp(canopy.Light[sunward], 0, 1.2f) - Math.Clamp(canopy.Light[far], 0, 1.2f);
            }
        }

        return sum / 5;
    }

    private double Patchiness(ReadOnlySpan<int> cells)
    {
        double count = 0, sum = 0, squares = 0;
        foreach (var cell in cells)
        {
            if (cell >= 0)
            {
                count++;
                sum += canopy.Foliage[cell];
                squares += canopy.Foliage[cell] * canopy.Foliage[cell];
            }
        }

        return count == 0 ? 0 : Math.Sqrt(Math.Max(0, (squares / count) - (sum * sum / (count * count))));
    }

    private float At(float[] plane, int column, int row) =>
        plane[(Math.Clamp(row, 0, canopy.Rows - 1) * canopy.Columns) + Math.Clamp(column, 0, canopy.Columns - 1)];
}
