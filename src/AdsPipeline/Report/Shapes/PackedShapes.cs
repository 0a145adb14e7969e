namespace AdsPipeline.Report.Shapes;

/// <summary>
/// Shapes for the page, simplified and rounded to a lattice so that no outline moves by more than
/// two of its steps. A run is a ring, a line or a point. Web/map/shapes.js reads them.
/// </summary>
/// <param name="StepM">The lattice's spacing.</param>
/// <param name="Parts">Each shape's number of runs, then for each its vertices times 4 plus its role.</param>
/// <param name="Starts">Each run's first vertex, in steps from that of the run before.</param>
/// <param name="Steps">Every other vertex, in steps from the one before. Rings are not closed.</param>
internal sealed record PackedShapes(int StepM, int Count, byte[] Parts, byte[] Starts, byte[] Steps)
{
    private const int SampleSize = 400;

    /// <summary>One such shape in a sample would make the whole seem many times too large.</summary>
    private const int UnusualVertices = 5000;

    private static readonly int[] StepsM =
        [1, 2, 3, 5, 8, 10, 15, 20, 25, 35, 50, 75, 100, 150, 250, 500, 1000, 2500];

    public static PackedShapes Of(IReadOnlyList<FlatShape> shapes, int stepM)
    {
        var packer = new ShapePacker(stepM);
        foreach (var shape in shapes)
        {
            packer.Add(shape);
        }

        return packer.Complete();
    }

    /// <summary>As finely as fits, or else as coarsely as possible.</summary>
    public static PackedShapes Within(IReadOnlyList<FlatShape> shapes, long bytes, int finestM = 1)
    {
        var steps = StepsM.Where(step => step >= finestM).DefaultIfEmpty(StepsM[^1]).ToArray();
        var next = FirstToTry(shapes, bytes, steps);
        var packed = Of(shapes, steps[next++]);
        while (packed.Bytes() > bytes && next < steps.Length)
        {
            packed = Of(shapes, steps[next++]);
        }

        return packed;
    }

    public long Bytes() => Parts.Length + Starts.Length + Steps.Length;

    /// <summary>Judged on a sample, so that the whole is usually packed once.</summary>
    private static int FirstToTry(IReadOnlyList<FlatShape> shapes, long bytes, int[] steps)
    {
        // In stretches, because a shape's start is cheap only after its neighbour's.
        const int Stretch = 10;
        var stride = shapes.Count / SampleSize;
        if (stride < 2)
        {
            return 0;
        }

        var sample = shapes.Where((shape, index) => index / Stretch % stride == 0 && shape.Vertices < UnusualVertices).ToList();
        var fitting = Array.FindIndex(steps, step => Of(sample, step).Bytes() * shapes.Count <= bytes * sample.Count);
        return fitting < 0 ? steps.Length - 1 : fitting;
    }
}
