using AdsPipeline.Geo.Overlay;

namespace AdsPipeline.Model.Areas;

/// <summary>
/// One year's damage beside the earlier damage that may lie under it. The cumulative area is the sum
/// of each year's new ground, so no union of all years is built or kept, and a step needs no other
/// step. Thread-safe.
/// </summary>
internal sealed class HistoryStep
{
    private readonly Func<BoundingBox, bool> isWanted;
    private readonly Dictionary<string, List<ShapeInSet>> earlierByAgent;
    private readonly Dictionary<int, List<ShapeInSet>> earlierByType;

    /// <param name="isWanted">False for the box of a feature that lies where nothing will be measured.</param>
    public HistoryStep(
        YearShapes year, IEnumerable<YearShapes> earlier, Func<BoundingBox, bool> isWanted, CancellationToken cancellation)
    {
        this.isWanted = isWanted;
        Damage = year.Load();
        earlierByAgent = Damage.Agents.ToDictionary(agent => agent.Agent, _ => new List<ShapeInSet>());
        earlierByType = Damage.ForestTypes.ToDictionary(type => type.Key, _ => new List<ShapeInSet>());
        var damaged = new BoxIndex(Damage.Shapes.Boxes.Where(isWanted));
        foreach (var before in earlier)
        {
            cancellation.ThrowIfCancellationRequested();
            Keep(before.Load(), box => damaged.TouchesAny(box) && isWanted(box));
        }
    }

    public DamageShapes Damage { get; }

    /// <summary>Ground is new if this agent had not damaged it before.</summary>
    public IEnumerable<Outline> Outlines(AgentPatches agent) => Outlines(agent.Patches, earlierByAgent[agent.Agent]);

    /// <summary>Ground is new if it had not been mapped as damage of this forest type before.</summary>
    public IEnumerable<Outline> Outlines(ForestTypePatches type) => Outlines(type.Patches, earlierByType[type.Key]);

    private IEnumerable<Outline> Outlines(Patch[] patches, List<ShapeInSet> earlier) =>
        new PatchOverlay(Damage.Shapes, earlier)
            .Outlines(patches.Where(patch => isWanted(Damage.Shapes.Boxes[patch.Shape])));

    /// <summary>Copies the shapes that matter, so that only one earlier year is ever whole in memory.</summary>
    private void Keep(DamageShapes before, Func<BoundingBox, bool> matters)
    {
        var kept = new List<int>();
        var places = new int[before.Shapes.Count];
        for (var shape = 0; shape < places.Length; shape++)
        {
            places[shape] = -1;
            if (before.Shapes.HasArea(shape) && matters(before.Shapes.Boxes[shape]))
            {
                places[shape] = kept.Count;
                kept.Add(shape);
            }
        }

        var copy = before.Shapes.Subset(kept);
        IEnumerable<ShapeInSet> Kept(Patch[] patches) =>
            patches.Where(patch => places[patch.Shape] >= 0).Select(patch => new ShapeInSet(copy, places[patch.Shape]));

        foreach (var agent in before.Agents)
        {
            earlierByAgent.GetValueOrDefault(agent.Agent)?.AddRange(Kept(agent.Patches));
        }

        foreach (var type in before.ForestTypes)
        {
            earlierByType.GetValueOrDefault(type.Key)?.AddRange(Kept(type.Patches));
        }
    }
}
