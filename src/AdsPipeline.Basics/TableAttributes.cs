namespace AdsPipeline;

/// <summary>Makes a positional record the rows of a table. Its parameters, in snake case, are the columns.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class TableAttribute(string name, string description) : Attribute
{
    public string Name => name;

    public string Description => description;

    /// <summary>A log that is added to, by runs or by commands, and that publishing never replaces.</summary>
    public bool Accumulates { get; init; }
}

/// <summary>Describes a column.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ColumnAttribute(string description, string? unit = null) : Attribute
{
    public string Description => description;

    /// <summary>A name that ends in _ha, _km or _m needs none.</summary>
    public string? Unit => unit;

    /// <summary>For a name that snake case does not give.</summary>
    public string? Name { get; init; }
}
