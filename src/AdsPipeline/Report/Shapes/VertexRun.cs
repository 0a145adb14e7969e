using System.Runtime.CompilerServices;

namespace AdsPipeline.Report.Shapes;

/// <summary>As in Web/map/shapes.js.</summary>
internal enum RunRole
{
    Shell,
    Hole,
    Line,
    Point,
}

/// <summary>
/// A ring, line or point that is simplified to several tolerances. Douglas and Peucker's method always splits at the same
/// vertices, whatever the tolerance, so it runs once and notes the tolerance at which each vertex goes. For one thread.
/// </summary>
/// <param name="xy">The x and y of each vertex in turn.</param>
internal sealed class VertexRun(RunRole role, double[] xy)
{
    /// <summary>No finer tolerance may be asked for.</summary>
    public const int FinestToleranceM = 2;

    public RunRole Role => role;

    public ReadOnlySpan<double> Xy => xy;

    public int Count => xy.Length / 2;

    /// <summary>A vertex stays if its value is above the square of the tolerance.</summary>
    public float[] SquaredOffsets => field ??= Rank();

    private float[] Rank()
    {
        var offsets = new float[Count];
        offsets[0] = float.PositiveInfinity;
        offsets[^1] = float.PositiveInfinity;
        Split(offsets, 0, Count - 1, float.PositiveInfinity);
        return offsets;
    }

    /// <param name="limit">That of the vertex which made this stretch, since no vertex in it can outlast that one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(float[] offsets, int first, int last, float limit)
    {
        while (last - first > 1)
        {
            var (farthest, squared) = FarthestBetween(first, last);
            if (squared <= FinestToleranceM * FinestToleranceM)
            {
                return;
            }

            limit = MathF.Min(limit, (float)squared);
            offsets[farthest] = limit;

            // Only the shorter side recurses, so that a long spiral cannot overflow the stack.
            if (farthest - first < last - farthest)
            {
                Split(offsets, first, farthest, limit);
                first = farthest;
            }
            else
            {
                Split(offsets, farthest, last, limit);
                last = farthest;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Vertex, double SquaredDistance) FarthestBetween(int first, int last)
    {
        var (x, y) = (xy[2 * first], xy[(2 * first) + 1]);
        var (chordX, chordY) = (xy[2 * last] - x, xy[(2 * last) + 1] - y);
        var squaredLength = (chordX * chordX) + (chordY * chordY);
        var perLength = squaredLength > 0 ? 1 / squaredLength : 0;
        var farthest = first + 1;
        var most = 0.0;
        for (var vertex = first + 1; vertex < last; vertex++)
        {
            var (east, north) = (xy[2 * vertex] - x, xy[(2 * vertex) + 1] - y);
            var along = double.MinNative(1, double.MaxNative(0, ((east * chordX) + (north * chordY)) * perLength));
            var (offX, offY) = (east - (along * chordX), north - (along * chordY));
            var squared = (offX * offX) + (offY * offY);
            if (squared > most)
            {
                most = squared;
                farthest = vertex;
            }
        }

        return (farthest, most);
    }
}
