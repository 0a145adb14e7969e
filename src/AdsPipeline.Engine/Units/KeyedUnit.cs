namespace AdsPipeline.Engine.Units;

/// <summary>A unit with its key.</summary>
internal sealed class KeyedUnit
{
    /// <summary>The part of the key that stands for the code.</summary>
    public const string CodePart = "the program or GDAL";

    /// <param name="code">From <see cref="StageGraph.CodeOf"/>.</param>
    public KeyedUnit(Stage stage, WorkUnit unit, string code = "")
    {
        Stage = stage;
        Unit = unit;
        Parts = new(unit.Parts) { [CodePart] = code };
        Key = ContentHash.OfParts([stage.Name, unit.Name, .. Parts.Select(part => $"{part.Key} {part.Value}")]);
    }

    public Stage Stage { get; }

    public WorkUnit Unit { get; }

    public Dictionary<string, string> Parts { get; }

    public string Key { get; }

    public string Id => $"{Stage.Name}/{Unit.Name}";
}
