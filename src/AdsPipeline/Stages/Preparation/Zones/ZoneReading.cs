using System.Globalization;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Zones;

/// <summary>Turns one layer's shapes into zones, and says what it had to decide.</summary>
internal sealed class ZoneReading(UnitContext unit, string layer, SourceFile file, StudyFrame frame)
{
    private const int NamesShown = 5;

    private readonly ZoneSource settings = (ZoneSource)file.Settings;

    /// <summary>In the order of the file.</summary>
    public List<Zone> Read()
    {
        var shapes = NamedShapes();
        var groups = shapes.GroupBy(shape => shape.Name).ToList();
        var outlines = groups.ConvertAll(group => Dissolve.Union([.. group.Select(shape => Ground(shape.Shape))]));
        var studyArea = frame.StudyArea ?? Wkb.Factory.ToGeometry(frame.Extent);
        var inStudy = new ZoneOverlay(new PolygonZones([studyArea]), ShapeSet.Of(outlines)).SplitEachShape();

        var zones = new List<Zone>();
        foreach (var (index, group) in groups.Index())
        {
            var area = outlines[index].Area;
            var share = ZoneStep.Share(inStudy[index].Sum(part => part.Area), area);
            zones.Add(new Zone(
                layer, group.Key, area / Units.SquareMetresPerHectare, group.Count(), share,
                Note(group.First().IsUnnamed, group.Count(), share), Wkb.Write(outlines[index])));
        }

        Warn(zones, [.. shapes.Where(shape => shape.IsUnnamed).Select(shape => shape.Name)]);
        return zones;
    }

    /// <summary>Spaces around a name, and the spelling of its accents, do not make another zone.</summary>
    private static string? NameOf(object? value) => value switch
    {
        double number => number.ToString("0.###############", CultureInfo.InvariantCulture),
        _ => $"{value}".Trim() is { Length: > 0 } text ? string.Concat(text.EnumerateRunes()).Normalize() : null,
    };

    private static string? Note(bool isUnnamed, int features, double studyShare)
    {
        string?[] notes =
        [
            isUnnamed ? "It had no name." : null,
            features > 1 ? $"{features:N0} shapes with this name were merged." : null,
            studyShare == 0 ? "It lies outside the study area." : null,
        ];
        return string.Join(' ', notes.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    private static string Listed(IEnumerable<string> names)
    {
        var all = names.ToList();
        var more = all.Count > NamesShown ? $" and {all.Count - NamesShown:N0} more" : "";
        return string.Join(", ", all.Take(NamesShown).Select(name => $"'{name}'")) + more;
    }

    private List<NamedShape> NamedShapes()
    {
        using var source = unit.Open(file);
        var shapes = ZoneShapes.Read(source, settings, frame.Crs);
        if (shapes.Count == 0)
        {
            throw new InputException($"{file.Name}: none of its shapes can be used. Check {file.Key}.");
        }

        if (settings.BufferM is null && shapes.Count(shape => shape.Shape.Dimension != Dimension.Surface) is > 0 and var flat)
        {
            throw new InputException(
                $"{file.Name}: {flat:N0} of its {shapes.Count:N0} shapes are points or lines, which have no area. "
                + $"Set {file.Key}.buffer_m to the distance around them, as in buffer_m: 100.");
        }

        var names = shapes.ConvertAll(shape => NameOf(shape.Name));
        if (names.TrueForAll(name => name is null))
        {
            RequireNameField([.. source.Layers().SelectMany(found => found.Layer.Fields).Distinct()]);
        }

        var taken = names.ToHashSet();
        return [.. shapes.Select((shape, index) => new NamedShape(names[index] ?? Unnamed(index + 1, taken), names[index] is null, shape.Shape))];
    }

    /// <summary>A file with no fields at all, such as one drawn outline, has nothing to choose from.</summary>
    private void RequireNameField(List<string> fields)
    {
        var isDefault = settings.NameField == new ZoneSource().NameField;
        if (!fields.Contains(settings.NameField, StringComparer.OrdinalIgnoreCase) && (fields.Count > 0 || !isDefault))
        {
            throw new InputException(
                $"{file.Name}: has no field '{settings.NameField}' to name the zones. Set {file.Key}.name_field. "
                + (fields.Count > 0 ? Names.Suggest(settings.NameField, fields) : "The file has no fields, so leave it out."));
        }
    }

    private static string Unnamed(int number, HashSet<string?> taken)
    {
        var name = $"unnamed {number}";
        while (!taken.Add(name))
        {
            name += "'";
        }

        return name;
    }

    private Geometry Ground(Geometry shape) => settings.BufferM is { } metres ? Surroundings.Within(shape, metres) : shape;

    private void Warn(List<Zone> zones, List<string> unnamed)
    {
        if (unnamed.Count > 0)
        {
            unit.Warn(
                $"{file.Key}: each shape without a '{settings.NameField}' is a zone of its own, "
                + $"numbered in the order of {file.Name}: {Listed(unnamed)}.");
        }

        if (zones.FindAll(zone => zone.Features > 1) is { Count: > 0 } merged)
        {
            unit.Warn(
                $"{file.Key}: shapes that share a name were merged into one zone: {Listed(merged.Select(zone => zone.ZoneName))}. "
                + "To keep them apart, set `name_field` to a field that is unique.");
        }

        if (zones.FindAll(zone => zone.StudyShare == 0) is { Count: > 0 } outside)
        {
            unit.Warn(
                $"{file.Key}: outside the study area, where a zero may only mean that nobody looked: "
                + $"{Listed(outside.Select(zone => zone.ZoneName))}."
                + (outside.Count == zones.Count ? " That is the whole layer, so check its `crs` and its coordinates." : ""));
        }
    }

    private sealed record NamedShape(string Name, bool IsUnnamed, Geometry Shape);
}
