using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>A survey's features on some strips, measured as transect_damage measures them.</summary>
internal sealed class LineDamage
{
    private readonly IReadOnlyList<DamageFeature> features;
    private readonly IZones strips;
    private readonly ZoneOverlay overlay;

    // For each feature, the strips that it reaches and the share of it in each.
    private readonly (int Strip, double Share)[][] parts;

    public LineDamage(IReadOnlyList<DamageFeature> features, IZones strips)
    {
        this.features = features;
        this.strips = strips;
        overlay = new ZoneOverlay(strips, ShapeSet.Of([.. features.Select(feature => feature.Footprint ?? feature.Geometry)]));
        parts = [.. features.Zip(overlay.SplitEachShape(), Shares)];
    }

    /// <summary>The agent's damage wherever it lies, and then on each strip. The rows have no year, and are numbered from 0.</summary>
    public (TransectDamage Total, TransectDamage[] ByStrip) Of(Agent agent)
    {
        var own = features.Index().Where(feature => feature.Item.Has(agent)).ToList();
        var areas = overlay.Measure(
            own.Select(feature => new Patch(feature.Index, feature.Item.PercentAffected(agent) / 100 ?? double.NaN)));
        var treesByStrip = own
            .SelectMany(feature => parts[feature.Index], (feature, part) => (part.Strip, Trees: feature.Item.Trees(agent) * part.Share))
            .ToLookup(part => part.Strip, part => part.Trees);
        TransectDamage Row(int strip, Measures squareMetres, IEnumerable<double?> counts)
        {
            var hectares = squareMetres.InHectares();
            var trees = counts.Any() && counts.All(count => count is null) ? null : counts.Sum();
            return new TransectDamage(
                0, agent.Name, strip, hectares.Footprint, hectares.Footprint, trees, null, null, hectares.Affected, hectares.Unrated);
        }

        var total = Row(-1, areas.Total, own.Select(feature => feature.Item.Trees(agent)));
        return (total, [.. areas.ByZone.Select((measures, strip) => Row(strip, measures, treesByStrip[strip]))]);
    }

    private (int Strip, double Share)[] Shares(DamageFeature feature, (int Zone, double Area)[] areas)
    {
        if (feature.AreaHa is { } hectares)
        {
            return Array.ConvertAll(areas, part => (part.Zone, part.Area / Units.SquareMetresPerHectare / hectares));
        }

        return strips.Locate(feature.Geometry.Coordinate) is >= 0 and var strip ? [(strip, 1)] : [];
    }
}
