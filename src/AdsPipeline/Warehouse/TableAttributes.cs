namespace AdsPipeline.Warehouse;

/// <summary>Makes a positional record the rows of a table. Its parameters, in snake case, are the columns.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class TableAttribute(string name, string description) : Attribute
{
    public string Name => name;

    public string Description => description;

    /// <summary>A log that is added to, by runs or by commands, and that publishing never replaces.</summary>
    public bool Accumulates { get; init; }
}

/// <summary>Describes a column. Only year, agent, transect_id and geom_wkb may go without.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ColumnAttribute(string description, string? unit = null) : Attribute
{
    public string Description => description;

    /// <summary>A name that ends in _ha, _km or _m needs none.</summary>
    public string? Unit => unit;

    /// <summary>For a name that snake case does not give.</summary>
    public string? Name { get; init; }
}

/// <summary>A view that is published with the tables.</summary>
internal sealed record ViewDefinition(string Name, string Description, string Select);
