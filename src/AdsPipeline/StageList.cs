using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Project;
using AdsPipeline.Report;
using AdsPipeline.Stages.FollowUp.Adaptive;
using AdsPipeline.Stages.FollowUp.Allocate;
using AdsPipeline.Stages.FollowUp.Crowns;
using AdsPipeline.Stages.Patterns.Accuracy;
using AdsPipeline.Stages.Patterns.Autocorrelation;
using AdsPipeline.Stages.Patterns.CellTrends;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Patterns.HotSpotTrends;
using AdsPipeline.Stages.Patterns.Landscape;
using AdsPipeline.Stages.Patterns.Risk;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Grids;
using AdsPipeline.Stages.Preparation.History;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Summary;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.Preparation.Zones;
using AdsPipeline.Stages.SurveyDesign.Auxiliary;
using AdsPipeline.Stages.SurveyDesign.Coverage;
using AdsPipeline.Stages.SurveyDesign.Planning;
using AdsPipeline.Stages.SurveyDesign.Sampling;

namespace AdsPipeline;

/// <summary>The pipeline: its stages, in the order in which data flows.</summary>
internal static class StageList
{
    private static readonly Stage[] Stages =
    [
        // Preparing the data
        new FetchStage(),
        new IngestStage(),
        new FrameStage(),
        new ForestStage(),
        new TransectsStage(),
        new GridsStage(),
        new HistoryStage(),
        new ZonesStage(),

        // Patterns
        new AccuracyStage(),
        new DensityStage(),
        new LandscapeStage(),
        new RiskStage(),
        new HotSpotStage(),
        new HotSpotTrendStage(),
        new CellTrendStage(),
        new PatternsStage(),

        // Survey design
        new CoverageStage(),
        new AuxiliaryStage(),
        new SamplingStage(),
        new PlanStage(),

        // Follow-up surveys
        new AllocateStage(),
        new CrownsStage(),
        new AdaptiveStage(),

        new SummaryStage(),
        new ReportStage(),
    ];

    public static PipelineDefinition Standard { get; } = With([]);

    /// <summary>The standard stages and these. Each runs once those that it needs have run.</summary>
    public static PipelineDefinition With(IEnumerable<Stage> added)
    {
        added = [.. added];
        var graph = new StageGraph([.. Stages, .. added]) { GdalVersion = () => GdalRuntime.Version, PlansFromKnownInputs = !added.Any() };
        return new PipelineDefinition(typeof(ProjectSettings), graph) { IsNorthingFirst = crs => Crs.Parse(crs).IsNorthingFirst() };
    }
}
