using System.Text;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;

namespace AdsPipeline.Model.Areas;

/// <summary>An agent's features, as shapes of a <see cref="DamageShapes"/>.</summary>
/// <param name="Trees">For each patch; NaN without a count.</param>
internal sealed record AgentPatches(string Agent, Patch[] Patches, double[] Trees);

/// <summary>The features of one forest type, whatever their agent.</summary>
internal sealed record ForestTypePatches(int? Code, Patch[] Patches)
{
    public const int NoCode = int.MinValue;

    /// <summary>The code where null will not do.</summary>
    public int Key => Code ?? NoCode;
}

/// <summary>Features that are measured together.</summary>
/// <param name="Key">The same in every year.</param>
internal sealed record PatchGroup(string Key, Patch[] Patches);

/// <summary>
/// One year's features in the form that overlays take. The history reads every earlier year, and
/// this loads many times faster than the survey.
/// </summary>
/// <param name="Agents">In the configuration's order, with `all` first.</param>
internal sealed record DamageShapes(
    ShapeSet Shapes, IReadOnlyList<AgentPatches> Agents, IReadOnlyList<ForestTypePatches> ForestTypes)
{
    public IEnumerable<PatchGroup> AgentGroups => Agents.Select(agent => new PatchGroup($"agent {agent.Agent}", agent.Patches));

    public IEnumerable<PatchGroup> ForestTypeGroups => ForestTypes.Select(type => new PatchGroup($"type {type.Key}", type.Patches));

    public static DamageShapes Read(string path)
    {
        using var file = File.OpenRead(path);
        return ReadGroups(file, StoredShapes.Read(file, matters: null).Shapes);
    }

    /// <summary>Only the features with an area whose boxes matter, and without their trees.</summary>
    public static DamageShapes ReadSome(string path, Func<BoundingBox, bool> matters)
    {
        using var file = File.OpenRead(path);
        var (shapes, places) = StoredShapes.Read(file, matters);
        Patch[] Kept(Patch[] patches) =>
            Array.ConvertAll(Array.FindAll(patches, patch => places[patch.Shape] >= 0), patch => patch with { Shape = places[patch.Shape] });

        var all = ReadGroups(file, shapes);
        return new(
            shapes,
            [.. all.Agents.Select(agent => new AgentPatches(agent.Agent, Kept(agent.Patches), []))],
            [.. all.ForestTypes.Select(type => type with { Patches = Kept(type.Patches) })]);
    }

    private static DamageShapes ReadGroups(Stream file, ShapeSet shapes)
    {
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        var agents = new AgentPatches[reader.ReadInt32()];
        for (var i = 0; i < agents.Length; i++)
        {
            agents[i] = new(reader.ReadString(), ReadPatches(file), file.ReadRepetitive());
        }

        var types = new ForestTypePatches[reader.ReadInt32()];
        for (var i = 0; i < types.Length; i++)
        {
            var code = reader.ReadInt32();
            types[i] = new(code == ForestTypePatches.NoCode ? null : code, ReadPatches(file));
        }

        return new(shapes, agents, types);
    }

    /// <summary>The same along east-west bands. Shapes that overlap are then near in memory too.</summary>
    public DamageShapes InMapOrder()
    {
        const double BandM = 4000;
        int[] order = [.. Enumerable.Range(0, Shapes.Count)];
        Array.Sort([.. Shapes.Boxes.Select((box, shape) => new MapPlace(Math.Floor(box.South / BandM), box.West, shape))], order);
        var places = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        T[] Sorted<T>(T[] values, Patch[] patches)
        {
            T[] sorted = [.. values];
            Array.Sort(Array.ConvertAll(patches, patch => places[patch.Shape]), sorted);
            return sorted;
        }

        Patch[] Moved(Patch[] patches) => Array.ConvertAll(Sorted(patches, patches), patch => patch with { Shape = places[patch.Shape] });
        return new(
            Shapes.InOrder(order),
            [.. Agents.Select(agent => new AgentPatches(agent.Agent, Moved(agent.Patches), Sorted(agent.Trees, agent.Patches)))],
            [.. ForestTypes.Select(type => type with { Patches = Moved(type.Patches) })]);
    }

    public void Write(string path)
    {
        using var file = File.Create(path, 1 << 16);
        using var writer = new BinaryWriter(file);
        StoredShapes.Write(file, Shapes);
        writer.Write(Agents.Count);
        foreach (var agent in Agents)
        {
            writer.Write(agent.Agent);
            WritePatches(file, agent.Patches);
            file.WriteRepetitive(agent.Trees);
        }

        writer.Write(ForestTypes.Count);
        foreach (var type in ForestTypes)
        {
            writer.Write(type.Key);
            WritePatches(file, type.Patches);
        }
    }

    private static void WritePatches(Stream file, Patch[] patches)
    {
        file.WriteArray(Array.ConvertAll(patches, patch => patch.Shape));
        file.WriteRepetitive(Array.ConvertAll(patches, patch => patch.Share));
    }

    private static Patch[] ReadPatches(Stream file)
    {
        var shapes = file.ReadArray<int>();
        var shares = file.ReadRepetitive();
        var patches = new Patch[shapes.Length];
        for (var i = 0; i < patches.Length; i++)
        {
            patches[i] = new(shapes[i], shares[i]);
        }

        return patches;
    }

    private readonly record struct MapPlace(double Band, double West, int Shape) : IComparable<MapPlace>
    {
        public int CompareTo(MapPlace other) =>
            Band != other.Band ? Band.CompareTo(other.Band) : West != other.West ? West.CompareTo(other.West) : Shape - other.Shape;
    }
}
