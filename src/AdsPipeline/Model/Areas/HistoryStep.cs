using AdsPipeline.Geo.Overlay;

namespace AdsPipeline.Model.Areas;

/// <summary>
/// One year's damage beside the earlier damage that may lie under it. The cumulative area is the sum
/// of each year's new ground, so no union of all years is built or kept, and a step needs no other
/// step. The map is worked in east-west bands, so that memory does not grow with the years.
/// </summary>
/// <param name="earlierFiles">The earlier years' <see cref="DamageShapes"/>.</param>
internal sealed class HistoryStep(DamageShapes damage, IReadOnlyList<string> earlierFiles, ParallelOptions parallel)
{
    public const long UsualBandBytes = 64 << 20;

    /// <summary>About how much of the earlier years' files lies in one band.</summary>
    public long BandBytes { get; init; } = UsualBandBytes;

    /// <summary>False for the box of a feature that lies where nothing will be measured.</summary>
    public Func<BoundingBox, bool> IsWanted { get; init; } = _ => true;

    /// <summary>Each group's areas. Its ground is new if no earlier group with its key had covered it.</summary>
    public ZoneAreas[] Measure(IReadOnlyList<PatchGroup> groups, PolygonZones zones)
    {
        var boxes = damage.Shapes.Boxes;
        var wanted = Enumerable.Range(0, boxes.Length).Where(shape => damage.Shapes.HasArea(shape) && IsWanted(boxes[shape])).ToList();
        var sums = groups.Select(_ => new ZoneAreas(default, new Measures[zones.Outlines.Count])).ToArray();
        foreach (var band in Bands(wanted.ConvertAll(shape => boxes[shape].South)))
        {
            var isInBand = new bool[boxes.Length];
            wanted.ForEach(shape => isInBand[shape] = band.Reaches(boxes[shape]));
            var damaged = new BoxIndex(boxes.Where((_, shape) => isInBand[shape]));
            var earlier = Earlier(box => band.Reaches(box) && damaged.TouchesAny(box) && IsWanted(box));
            Parallel.For(0, groups.Count, parallel, index =>
            {
                var (key, patches) = groups[index];
                var outlines = new PatchOverlay(damage.Shapes, [.. earlier[key].SelectMany(year => year)])
                    .Outlines(patches.Where(patch => isInBand[patch.Shape]));
                sums[index] += ZoneOverlay.Sum(zones, outlines.Select(outline => outline.CutTo(band)));
            });
        }

        return sums;
    }

    /// <summary>They cover the whole map, and hold about equally many of the year's features.</summary>
    private IEnumerable<LevelBand> Bands(List<double> souths)
    {
        var count = 1 + (earlierFiles.Sum(path => new FileInfo(path).Length) / BandBytes);
        souths.Sort();
        var cuts = souths.Chunk((int)(souths.Count / count) + 1).Skip(1).Select(chunk => chunk[0]).Distinct();
        double[] limits = [double.NegativeInfinity, .. cuts, double.PositiveInfinity];
        return limits.Zip(limits.Skip(1), (south, north) => new LevelBand(south, north));
    }

    /// <summary>By a group's key, its shapes that matter in each earlier year.</summary>
    private ILookup<string, IEnumerable<ShapeInSet>> Earlier(Func<BoundingBox, bool> matters)
    {
        var years = new DamageShapes[earlierFiles.Count];
        Parallel.For(0, years.Length, parallel, year => years[year] = DamageShapes.ReadSome(earlierFiles[year], matters));
        return years.SelectMany(year => year.AgentGroups.Concat(year.ForestTypeGroups), (year, group) => (year.Shapes, Group: group))
            .ToLookup(one => one.Group.Key, one => one.Group.Patches.Select(patch => new ShapeInSet(one.Shapes, patch.Shape)));
    }
}
