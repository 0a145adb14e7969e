namespace AdsPipeline.Engine.Warehouse;

/// <summary>A view that is published with the tables.</summary>
internal sealed record ViewDefinition(string Name, string Description, string Select);
