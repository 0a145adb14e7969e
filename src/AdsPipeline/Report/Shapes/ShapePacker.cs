using System.Runtime.CompilerServices;

namespace AdsPipeline.Report.Shapes;

/// <summary>Simplifies shapes, rounds them to a lattice and writes the three streams of <see cref="PackedShapes"/>.</summary>
internal sealed class ShapePacker(int stepM)
{
    /// <summary>A closed ring of four corners, which has nothing to spare.</summary>
    private const int MostKeptWhole = 5;

    private readonly PackedNumbers parts = new();
    private readonly PackedNumbers starts = new();
    private readonly PackedNumbers steps = new();
    private readonly List<long> runs = [];
    private long[] x = [];
    private long[] y = [];
    private int vertices;
    private int shapes;
    private (long X, long Y) lastStart;

    public void Add(FlatShape shape)
    {
        runs.Clear();
        foreach (var run in shape.Runs)
        {
            AddRun(run);
        }

        parts.Add(runs.Count);
        foreach (var run in runs)
        {
            parts.Add(run);
        }

        shapes++;
    }

    public PackedShapes Complete() => new(stepM, shapes, parts.Compress(), starts.Compress(), steps.Compress());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRun(VertexRun run)
    {
        Round(run);
        if (run.Role is RunRole.Shell or RunRole.Hole && vertices > 1 && x[vertices - 1] == x[0] && y[vertices - 1] == y[0])
        {
            vertices--;
        }

        if (run.Role == RunRole.Hole && vertices < 3)
        {
            return;
        }

        if (run.Role == RunRole.Shell)
        {
            KeepVisible();
        }

        runs.Add((4L * vertices) + (int)run.Role);
        starts.Add(x[0] - lastStart.X);
        starts.Add(y[0] - lastStart.Y);
        lastStart = (x[0], y[0]);
        for (var i = 1; i < vertices; i++)
        {
            steps.Add(x[i] - x[i - 1]);
            steps.Add(y[i] - y[i - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Round(VertexRun run)
    {
        if (x.Length < run.Count + 2)
        {
            x = new long[2 * (run.Count + 2)];
            y = new long[x.Length];
        }

        var xy = run.Xy;
        var offsets = stepM >= VertexRun.FinestToleranceM && run.Count > MostKeptWhole ? run.SquaredOffsets : null;
        var tolerance = (float)stepM * stepM;
        var perMetre = 1.0 / stepM;
        vertices = 0;
        for (var i = 0; i < run.Count; i++)
        {
            if (offsets is null || offsets[i] > tolerance)
            {
                Append((long)Math.Round(xy[2 * i] * perMetre), (long)Math.Round(xy[(2 * i) + 1] * perMetre));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(long east, long north)
    {
        if (vertices == 0 || east != x[vertices - 1] || north != y[vertices - 1])
        {
            x[vertices] = east;
            y[vertices] = north;
            vertices++;
        }
    }

    /// <summary>A polygon that shrank to a point or a line becomes a triangle one step wide.</summary>
    private void KeepVisible()
    {
        if (vertices == 1)
        {
            Append(x[0] + 1, y[0]);
        }

        if (vertices == 2)
        {
            var isLevel = Math.Abs(x[1] - x[0]) >= Math.Abs(y[1] - y[0]);
            Append(x[0] + (isLevel ? 0 : 1), y[0] + (isLevel ? 1 : 0));
        }
    }
}
