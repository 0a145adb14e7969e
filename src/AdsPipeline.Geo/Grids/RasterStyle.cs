using System.Xml.Linq;

namespace AdsPipeline.Geo.Grids;

/// <param name="Colour">Such as #440154.</param>
internal sealed record ColourStop(double Value, string Colour, string Label, bool Transparent = false);

/// <summary>The .qml file beside a raster, from which QGIS takes the colours of band 1 on opening it.</summary>
internal static class RasterStyle
{
    /// <param name="discrete">Whether a stop colours the values up to its own, rather than blending into the next.</param>
    public static void Write(string rasterPath, IEnumerable<ColourStop> stops, bool discrete = false)
    {
        var ramp = stops.ToList();
        var shader = new XElement(
            "colorrampshader",
            new XAttribute("colorRampType", discrete ? "DISCRETE" : "INTERPOLATED"),
            new XAttribute("classificationMode", 1),
            new XAttribute("clip", 0),
            ramp.Select(stop => new XElement(
                "item",
                new XAttribute("value", stop.Value),
                new XAttribute("color", stop.Colour),
                new XAttribute("alpha", stop.Transparent ? 0 : 255),
                new XAttribute("label", stop.Label))));
        var renderer = new XElement(
            "rasterrenderer",
            new XAttribute("type", "singlebandpseudocolor"),
            new XAttribute("band", 1),
            new XAttribute("opacity", 1),
            new XAttribute("alphaBand", -1),
            new XAttribute("classificationMin", ramp[0].Value),
            new XAttribute("classificationMax", ramp[^1].Value),
            new XElement("rastershader", shader));
        var style = new XElement("qgis", new XAttribute("version", "3.22"), new XElement("pipe", renderer));
        File.WriteAllText(Path.ChangeExtension(rasterPath, ".qml"), $"<!DOCTYPE qgis>\n{style}\n");
    }
}
