using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Trees;

/// <summary>A point or polygon with its dead trees; null where it was mapped without a count.</summary>
internal sealed record MappedTrees(Geometry Shape, double? Trees);

/// <summary>Mapped dead trees, in metres: what both kinds of follow-up survey start from.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Extent">The land that was looked at, as far as the source shows: green crowns and other agents' points count.</param>
internal sealed record TreeMap(string Name, Crs? Crs, IReadOnlyList<MappedTrees> Features, Envelope Extent)
{
    public static TreeMap OfSurvey(string name, Crs crs, IReadOnlyList<DamageFeature> features, Agent agent) => new(
        name,
        crs,
        [.. features.Where(feature => feature.Has(agent)).Select(feature => new MappedTrees(feature.Geometry, feature.Trees(agent)))],
        Around(features.Where(feature => feature.Kind == FeatureKind.Point).Select(feature => feature.Geometry)));

    public static TreeMap OfSurvey(Crs crs, SurveyYear survey, Agent agent) =>
        OfSurvey($"The {survey.Year} survey of {agent.Name}", crs, survey.Features(), agent);

    public static IEnumerable<(string Key, string Problem)> CheckAgent(string key, string name, PipelineConfig config) =>
        config.Agents.Any(agent => agent.Name == name)
            ? []
            : [(key, $"there is no agent '{name}'. {Names.Suggest(name, config.Agents.Select(agent => agent.Name))}")];

    public static Envelope Around(IEnumerable<Geometry> shapes) =>
        shapes.Aggregate(new Envelope(), (box, shape) => box.ExpandedBy(shape.EnvelopeInternal));
}
