namespace AdsPipeline.Geo.Gdal;

/// <param name="Wkb">Without curves; null where the feature has no readable geometry.</param>
/// <param name="Values">A long, a double, a string or null for each field asked for.</param>
internal readonly record struct VectorFeature(long Id, byte[]? Wkb, object?[] Values)
{
    /// <summary>What the reader found wrong with it.</summary>
    public string? Fault { get; init; }
}

/// <summary>A layer that its file lists, but that cannot be read.</summary>
/// <param name="Reason">Why not, and the remedy, as whole sentences.</param>
internal sealed record UnreadableLayer(string Name, string Reason);

/// <summary>Features with the same fields, from a file of any format. A layer belongs to one thread.</summary>
internal abstract class VectorLayer
{
    public const string Remedy = "The file is damaged or cut short; get it again.";

    public abstract string Name { get; }

    public abstract IReadOnlyList<string> Fields { get; }

    public abstract Crs? Crs { get; }

    public abstract long FeatureCount { get; }

    /// <summary>The records that the file itself says it holds; null for a format that does not say.</summary>
    public virtual long? StatedCount => FeatureCount;

    /// <summary>Records that the file still holds but marks as deleted. Known once the layer has been read.</summary>
    public virtual IReadOnlyList<long> Deleted => [];

    /// <summary>Whether the layer holds only lines, which can be neither damage nor cover.</summary>
    public virtual bool HoldsLines => false;

    /// <summary>Whether the format stores bare rings, and tells holes only by the way they wind.</summary>
    public virtual bool HasLooseRings => false;

    /// <summary>The position of the first of these names that the layer has, ignoring case, or -1.</summary>
    public int FieldIndex(params IEnumerable<string> names) =>
        names.SelectMany(name => Fields.Index().Where(field => field.Item.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .Select(field => field.Index).FirstOrDefault(-1);

    /// <summary>The features, in the same order every time.</summary>
    /// <param name="fields">Positions in <see cref="Fields"/>; -1 gives null.</param>
    public abstract IEnumerable<VectorFeature> Read(params int[] fields);
}
