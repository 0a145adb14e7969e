namespace AdsPipeline.Geo.Overlay;

/// <summary>Finds the edges that reach a range of heights, by filing them in level bands. Thread-safe.</summary>
internal sealed class BandIndex
{
    private readonly double south;
    private readonly double bandsPerUnit;
    private readonly int[] starts;
    private readonly int[] members;
    private readonly int[] firstBands;

    public BandIndex(List<(double Bottom, double Top)> edges)
    {
        south = double.MaxValue;
        var north = double.MinValue;
        var heights = 0.0;
        foreach (var (bottom, top) in edges)
        {
            south = Math.Min(south, bottom);
            north = Math.Max(north, top);
            heights += top - bottom;
        }

        // Bands as tall as the mean edge file each edge about twice.
        var height = Math.Max(heights, north - south) / Math.Max(1, edges.Count);
        bandsPerUnit = height > 0 ? 1 / height : 0;
        starts = new int[(height > 0 ? (int)((north - south) * bandsPerUnit) : 0) + 2];
        firstBands = new int[edges.Count];
        for (var edge = 0; edge < edges.Count; edge++)
        {
            firstBands[edge] = BandOf(edges[edge].Bottom);
            for (var band = BandOf(edges[edge].Top); band >= firstBands[edge]; band--)
            {
                starts[band]++;
            }
        }

        for (var band = 1; band < starts.Length; band++)
        {
            starts[band] += starts[band - 1];
        }

        members = new int[starts[^1]];
        for (var edge = 0; edge < edges.Count; edge++)
        {
            for (var band = BandOf(edges[edge].Top); band >= firstBands[edge]; band--)
            {
                members[--starts[band]] = edge;
            }
        }
    }

    /// <summary>Lists, once each, every edge that reaches the range and a few that come near it.</summary>
    public void Find(double bottom, double top, List<int> found)
    {
        found.Clear();
        var first = BandOf(bottom);
        var last = BandOf(top);
        for (var band = first; band <= last; band++)
        {
            foreach (var edge in members.AsSpan(starts[band]..starts[band + 1]))
            {
                if (band == first || firstBands[edge] == band)
                {
                    found.Add(edge);
                }
            }
        }
    }

    private int BandOf(double y) => Math.Clamp((int)((y - south) * bandsPerUnit), 0, starts.Length - 2);
}
