using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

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

    private enum Role
    {
        Shell,
        Hole,
        Line,
        Point,
    }

    public static PackedShapes Of(IReadOnlyList<Geometry> shapes, int stepM)
    {
        var packer = new Packer(stepM);
        foreach (var shape in shapes)
        {
            packer.Add(shape);
        }

        return new(stepM, shapes.Count, packer.Parts.Compress(), packer.Starts.Compress(), packer.Steps.Compress());
    }

    /// <summary>As finely as fits, or else as coarsely as possible.</summary>
    public static PackedShapes Within(IReadOnlyList<Geometry> shapes, long bytes, int finestM = 1)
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
    private static int FirstToTry(IReadOnlyList<Geometry> shapes, long bytes, int[] steps)
    {
        // In stretches, because a shape's start is cheap only after its neighbour's.
        const int Stretch = 10;
        var stride = shapes.Count / SampleSize;
        if (stride < 2)
        {
            return 0;
        }

        var sample = shapes.Where((shape, index) => index / Stretch % stride == 0 && shape.NumPoints < UnusualVertices).ToList();
        var fitting = Array.FindIndex(steps, step => Of(sample, step).Bytes() * shapes.Count <= bytes * sample.Count);
        return fitting < 0 ? steps.Length - 1 : fitting;
    }

    private sealed class Packer(int stepM)
    {
        private readonly List<long> runs = [];
        private readonly List<(long X, long Y)> vertices = [];
        private (long X, long Y) lastStart;

        public PackedNumbers Parts { get; } = new();

        public PackedNumbers Starts { get; } = new();

        public PackedNumbers Steps { get; } = new();

        public void Add(Geometry shape)
        {
            runs.Clear();
            AddRuns(shape);
            Parts.Add(runs.Count);
            runs.ForEach(Parts.Add);
        }

        private void AddRuns(Geometry shape)
        {
            switch (shape)
            {
                case { IsEmpty: true }:
                    break;
                case Polygon polygon:
                    AddRun(polygon.Shell.Coordinates, Role.Shell);
                    Array.ForEach(polygon.Holes, hole => AddRun(hole.Coordinates, Role.Hole));
                    break;
                case GeometryCollection collection:
                    Array.ForEach(collection.Geometries, AddRuns);
                    break;
                default:
                    AddRun(shape.Coordinates, shape is Point ? Role.Point : Role.Line);
                    break;
            }
        }

        private void AddRun(Coordinate[] points, Role role)
        {
            Round(stepM > 1 && points.Length > 5 ? DouglasPeuckerLineSimplifier.Simplify(points, stepM) : points);
            if (role is Role.Shell or Role.Hole && vertices.Count > 1 && vertices[^1] == vertices[0])
            {
                vertices.RemoveAt(vertices.Count - 1);
            }

            if (role == Role.Hole && vertices.Count < 3)
            {
                return;
            }

            if (role == Role.Shell)
            {
                KeepVisible();
            }

            runs.Add((4L * vertices.Count) + (int)role);
            Starts.Add(vertices[0].X - lastStart.X);
            Starts.Add(vertices[0].Y - lastStart.Y);
            lastStart = vertices[0];
            for (var i = 1; i < vertices.Count; i++)
            {
                Steps.Add(vertices[i].X - vertices[i - 1].X);
                Steps.Add(vertices[i].Y - vertices[i - 1].Y);
            }
        }

        private void Round(Coordinate[] points)
        {
            vertices.Clear();
            foreach (var point in points)
            {
                var vertex = ((long)Math.Round(point.X / stepM), (long)Math.Round(point.Y / stepM));
                if (vertices.Count == 0 || vertex != vertices[^1])
                {
                    vertices.Add(vertex);
                }
            }
        }

        /// <summary>A polygon that shrank to a point or a line becomes a triangle one step wide.</summary>
        private void KeepVisible()
        {
            var (x, y) = vertices[0];
            if (vertices.Count == 1)
            {
                vertices.Add((x + 1, y));
            }

            if (vertices.Count == 2)
            {
                var isLevel = Math.Abs(vertices[1].X - x) >= Math.Abs(vertices[1].Y - y);
                vertices.Add(isLevel ? (x, y + 1) : (x + 1, y));
            }
        }
    }
}
