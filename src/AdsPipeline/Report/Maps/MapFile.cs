using AdsPipeline.Engine.Units;
using AdsPipeline.Report.Shapes;

namespace AdsPipeline.Report.Maps;

/// <summary>A unit's layers and outlines, as they go into the page. Web/map/map-files.js reads them.</summary>
internal static class MapFile
{
    public const string Name = "layers.json";

    public static void Save(UnitContext unit, object content) => ScriptJson.Save(unit.File(Name), content);
}
