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

/// <summary>
/// One year's features in the form that overlays take. The history reads every earlier year, and
/// this loads many times faster than the survey.
/// </summary>
/// <param name="Agents">In the configuration's order, with `all` first.</param>
internal sealed record DamageShapes(
    ShapeSet Shapes, IReadOnlyList<AgentPatches> Agents, IReadOnlyList<ForestTypePatches> ForestTypes)
{
    public static DamageShapes Read(string path)
    {
        using var file = File.OpenRead(path);
        using var reader = new BinaryReader(file);
        var shapes = ShapeSet.Read(file);
        var agents = new AgentPatches[reader.ReadInt32()];
        for (var i = 0; i < agents.Length; i++)
        {
            agents[i] = new(reader.ReadString(), file.ReadArray<Patch>(), file.ReadArray<double>());
        }

        var types = new ForestTypePatches[reader.ReadInt32()];
        for (var i = 0; i < types.Length; i++)
        {
            var code = reader.ReadInt32();
            types[i] = new(code == ForestTypePatches.NoCode ? null : code, file.ReadArray<Patch>());
        }

        return new(shapes, agents, types);
    }

    public void Write(string path)
    {
        using var file = File.Create(path);
        using var writer = new BinaryWriter(file);
        Shapes.Write(file);
        writer.Write(Agents.Count);
        foreach (var agent in Agents)
        {
            writer.Write(agent.Agent);
            file.WriteArray(agent.Patches);
            file.WriteArray(agent.Trees);
        }

        writer.Write(ForestTypes.Count);
        foreach (var type in ForestTypes)
        {
            writer.Write(type.Key);
            file.WriteArray(type.Patches);
        }
    }
}
