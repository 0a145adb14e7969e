namespace AdsPipeline.Engine.Warehouse;

/// <summary>Marks a table whose geometry follows the edges of cells. Unlike drawn coordinates, those repeat, and so compress.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class CellOutlinesAttribute : Attribute;
