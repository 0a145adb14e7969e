using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>Reads survey files as the pipeline does, and measures each agent's damage on a plan's strips.</summary>
internal sealed class SurveyFileOverlay
{
    // Surveyed areas that follow a neighbour's edge graze a strip without anyone having flown it.
    private const double Sliver = 0.01;

    // Surveyed areas that span or hold less of a line's forest than this have left some of it out.
    private const double NearlyAll = 0.95;

    private readonly FlightPlan plan;
    private readonly Crs crs;
    private readonly CodeBook codes;
    private readonly PolygonZones strips;
    private readonly List<DamageObservation> observations = [];
    private readonly List<Geometry> surveyed = [];
    private readonly List<string> assumptions = [];

    public SurveyFileOverlay(FlightPlan plan)
    {
        if (plan.Data.Frame is not { Strips: { } outlines, CrsWkt: { } wkt })
        {
            throw new InputException(
                "This plan was made from a plain table, so it has no strips to lay a survey over. Give the damage with --table.");
        }

        this.plan = plan;
        crs = new Crs(wkt);
        codes = plan.Data.Codes?.Open() ?? CodeBook.BuiltIn;
        strips = new PolygonZones([.. plan.Lines.Select(line => Wkb.Read(outlines[line.Rank]))]);
    }

    /// <param name="isSurveyed">Whether the file holds the area flown, not damage.</param>
    public void Add(string path, SurveySource settings, bool isSurveyed)
    {
        var year = plan.Summary.Year;
        var file = SourceFile.Named(path, settings with { Year = year });
        using var source = new OpenSource(file);
        var layers = SurveyLayer.Of(source, isSurveyed).FindAll(layer => layer.Role != LayerRole.Ignored);
        if (!isSurveyed && !layers.Exists(layer => layer.Role == LayerRole.Damage))
        {
            throw new InputException(
                $"{path}: holds no damage polygons or points with an agent code. Look at it with `adspipe inspect`, "
                + "and name the field with --field dca=NAME. A table of damage by transect goes after --table.");
        }

        var features = layers.SelectMany(layer =>
        {
            var converter = new FeatureConverter(file, layer, crs, $"{layer.Name}:", codes);
            return layer.Read().Select(converter.Convert);
        });
        var used = 0;
        var broken = 0;
        var otherYears = new SortedSet<int>();
        foreach (var feature in features)
        {
            if (feature.Year is { } other && other != year && other != FeatureConverter.EveryYear)
            {
                otherYears.Add(other);
                continue;
            }

            observations.AddRange(feature.Observations);
            surveyed.AddRange(feature.Surveyed is { } area ? [Wkb.Read(area.GeomWkb)] : []);
            used += feature.IsLost ? 0 : 1;
            broken += feature.IsLost ? 1 : 0;
        }

        if (used == 0 && otherYears.Count + broken > 0)
        {
            throw new InputException(otherYears.Count > 0
                ? $"{path}: holds {FlownSurvey.List(otherYears)} but not {year}, the plan's year. Give that year's survey."
                : $"{path}: none of its {broken:N0} features can be used. Check its coordinate system, and give the right one with --crs.");
        }

        assumptions.AddRange(source.Warnings);
        if (broken > 0)
        {
            assumptions.Add($"{path}: left out for want of a usable geometry: {broken:N0} of {used + broken:N0} features.");
        }
    }

    /// <summary>Damage that was mapped on a strip counts even if it lies beyond the ends of the trimmed line.</summary>
    public FlownSurvey Measure(DamageMeasure measure)
    {
        var features = DamageFeature.Group(observations);
        var onStrips = new LineDamage(features, strips);
        var toMap = new PolygonZones([.. plan.Lines.Select(plan.StripOf)]);
        var damage = new OrderedDictionary<string, double[]>();
        var unmeasured = new Dictionary<string, double>();
        foreach (var agent in plan.Data.Rules)
        {
            var rows = onStrips.Of(agent).ByStrip;
            damage[agent.Name] = Array.ConvertAll(rows, row => measure.Of(row));
            unmeasured[agent.Name] = measure.UnmeasuredShare(rows);
        }

        var (everywhere, all) = onStrips.Of(Agent.All);
        double Sum(IEnumerable<TransectDamage> rows) => rows.Sum(row => measure.Of(row));
        if (measure.Of(everywhere) - Sum(all) is >= 0.5 and var outside)
        {
            assumptions.Add($"{outside:N0} {measure.Unit} lie off the planned lines, and were left out.");
        }

        if (plan.Trim is not null && Sum(all) - Sum(new LineDamage(features, toMap).Of(Agent.All).ByStrip) is >= 0.5 and var beyond)
        {
            assumptions.Add($"{beyond:N0} {measure.Unit} were mapped on the strips but beyond the lines' ends, and were counted.");
        }

        bool[] isMapped = [.. all.Select(row => row.FootprintHa > 0 || row.Trees != 0)];
        var flownAreas = surveyed.Count == 0 ? null : toMap.Footprint(surveyed).ByZone;
        bool IsFlown(int line) =>
            flownAreas is null || flownAreas[line] >= Sliver * toMap.Outlines[line].Area || (flownAreas[line] > 0 && isMapped[line]);
        var ids = plan.TransectIds();
        return new FlownSurvey(measure, damage, [.. ids.Select((_, line) => IsFlown(line) ? 1.0 : 0)], assumptions)
        {
            ShortIds = ids.Where((_, line) => flownAreas is not null && IsShort(line, toMap.Outlines[line], flownAreas[line])).ToHashSet(),
            MappedIds = ids.Where((_, line) => isMapped[line]).ToHashSet(),
            Unmeasured = unmeasured,
        };
    }

    /// <summary>
    /// Surveyed areas often leave out treeless land, so a line is short only if they are smaller than its forest, or stop
    /// before its forest does.
    /// </summary>
    private bool IsShort(int line, Geometry toMap, double flownArea)
    {
        var planned = plan.Lines[line];
        var forest = Math.Min(toMap.Area, plan.Data.Frame.Sizes[planned.Rank] * Units.SquareMetresPerHectare);
        if (flownArea < NearlyAll * forest || flownArea >= (1 - Sliver) * toMap.Area)
        {
            return flownArea < NearlyAll * forest;
        }

        // The ends of a trimmed line lie a margin, and up to a cell of the forest's grid, beyond its forest.
        var axis = plan.AxisOf(planned);
        var stretch = plan.Trim?.Stretches[planned.Rank] ?? axis.Whole;
        var slackKm = plan.Trim is { } trim ? trim.MarginKm + 1 : 0;
        var spanned = new Envelope();
        foreach (var area in surveyed.Where(area => area.EnvelopeInternal.Intersects(toMap.EnvelopeInternal)))
        {
            var piece = OverlayNGRobust.Overlay(area, toMap, SpatialFunction.Intersection);
            spanned.ExpandToInclude(axis.ToAxes(piece).EnvelopeInternal);
        }

        return spanned.Width / 1000 < NearlyAll * (stretch.ToKm - stretch.FromKm - (2 * slackKm));
    }
}
