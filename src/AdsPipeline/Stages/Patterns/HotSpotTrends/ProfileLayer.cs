using AdsPipeline.Engine;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Surfaces;

namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

/// <summary>A landscape variable in the classes of Nelson and Boots (2007), figs. 5 to 8. Thread-safe.</summary>
internal sealed class ProfileLayer
{
    private const byte Unknown = byte.MaxValue;

    private static readonly string[] Compass = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

    private readonly LandscapeLayer layer;
    private readonly double start, width;
    private readonly byte[] classes;

    /// <param name="values">NaN where unknown.</param>
    public ProfileLayer(LandscapeLayer layer, float[] values)
    {
        this.layer = layer;
        (start, width, var end) = layer switch
        {
            LandscapeLayer.Age => (0.0, 20.0, 5000.0),
            LandscapeLayer.PineShare => (0, 10, 100),
            LandscapeLayer.Elevation => (-500, 100, 9000),
            _ => (-22.5, 45, 337.5),
        };
        var last = (int)((end - start) / width) - 1;
        classes = Array.ConvertAll(values, value =>
            !(value >= start) ? Unknown
            : layer == LandscapeLayer.Aspect ? (byte)((int)((value - start) / width) % Compass.Length)
            : value > end ? Unknown
            : (byte)Math.Min(last, (int)((value - start) / width)));
    }

    /// <summary>A region's host cells in each class.</summary>
    public int[] CountHosts(RegionCells region, CellMask hosts)
    {
        var counts = new int[Unknown + 1];
        foreach (var (first, end) in region.Runs)
        {
            for (var cell = first; cell < end; cell++)
            {
                counts[classes[cell]] += hosts.Contains(cell) ? 1 : 0;
            }
        }

        return counts[..Unknown];
    }

    /// <summary>A row for each class that has host cells.</summary>
    public IEnumerable<HotSpotProfile> Profile(int year, string agent, string? region, int[] hosts, IEnumerable<int> hotHostCells)
    {
        var hot = hotHostCells.Select(cell => classes[cell]).Where(index => index != Unknown).CountBy(index => (int)index).ToDictionary();
        double allHot = hot.Values.Sum(), allHosts = hosts.Sum();
        return
            from index in Enumerable.Range(0, hosts.Length)
            where hosts[index] > 0
            let lower = start + (index * width)
            let hotCells = hot.GetValueOrDefault(index)
            select new HotSpotProfile(
                year, agent, region, Names.Snake($"{layer}"), layer == LandscapeLayer.Aspect ? Compass[index] : $"{lower}-{lower + width}",
                lower, lower + width, hotCells, hosts[index], allHot > 0 ? hotCells / allHot : null, hosts[index] / allHosts);
    }
}
