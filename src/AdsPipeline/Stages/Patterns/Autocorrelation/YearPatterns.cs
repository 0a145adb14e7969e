using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Autocorrelation;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Stages.Patterns.Autocorrelation;

/// <summary>One year's tests of pattern. Places that were not flown are left out, not counted as undamaged.</summary>
internal sealed class YearPatterns(SurveyYear survey, PipelineConfig config, UnitContext unit)
{
    private readonly PatternSettings settings = config.Get<PatternSettings>();

    /// <summary>Ha (2015), chapter 2. Transects on either side of a gap, be it unforested or unflown, are consecutive.</summary>
    public void WriteTransects(IEnumerable<TransectDamage> damage)
    {
        var flown = damage.Where(row => row.SurveyedShare != 0).ToLookup(row => row.Agent);
        var results = ForEachAgent(agent =>
        {
            var rows = flown[agent.Name].ToList();
            double[] series = [.. rows.Select(row => row.FootprintHa)];
            var local = LocalPattern.Of(series, Neighbours.Chain(series.Length), settings, Random(agent, "transects")).ConvertAll(site =>
                new TransectLocalPattern(
                    survey.Year, agent.Name, rows[site.Site].TransectId, site.Value,
                    site.Statistics?.MoranI, site.Statistics?.MoranZ, site.Statistics?.GiStar, site.P, site.Q, site.Cluster, site.Spot));
            return (Whole: Whole(agent, series), Local: local);
        });
        unit.Write(results.Select(result => result.Whole));
        unit.Write(results.SelectMany(result => result.Local));
    }

    /// <param name="types">The year's forest types, in their rows for `all`.</param>
    public void WriteForestTypes(
        IEnumerable<TransectDamage> damage, IEnumerable<DamageByForestType> types, IEnumerable<TransectForestType> footprints)
    {
        var flown = damage.Where(row => row.Agent == Agent.All.Name && row.SurveyedShare != 0).ToList();
        var hectares = footprints.ToDictionary(row => (row.ForestTypeCode, row.TransectId), row => row.FootprintHa);
        unit.Write(
            from type in types
            let series = flown.Select(row => hectares.GetValueOrDefault((type.ForestTypeCode, row.TransectId))).ToArray()
            let moran = MoransI.Of(series)
            let runs = RunsTest.Of(series)
            select new ForestTypePattern(
                survey.Year, type.ForestTypeCode, type.ForestType, moran?.Value, moran?.Z,
                series.Length > 0 ? runs.Runs : null, runs.Z, runs.PValue, PatternOf(runs), series.Length, runs.Present));
    }

    /// <param name="candidates">The places in the grid of the cells that could be damaged.</param>
    public void WriteCells(Grid grid, int[] candidates, DamageShapes damage)
    {
        var flownShare = survey.SurveyedShare(grid);
        var cells = Array.FindAll(candidates, cell => flownShare?[cell] != 0);
        var neighbours = Neighbours.Queen(Array.ConvertAll(cells, cell => (cell % grid.Columns, cell / grid.Columns)));
        var inCells = grid.ToCells(damage.Shapes);
        unit.Write(ForEachAgent(agent =>
        {
            var footprint = CoarseGrid.Footprint(grid, inCells, damage.Agents.Single(one => one.Agent == agent.Name).Patches);
            var values = Array.ConvertAll(cells, cell => footprint[cell]);
            return LocalPattern.Of(values, neighbours, settings, Random(agent, "cells")).ConvertAll(site =>
                new CellLocalPattern(
                    survey.Year, agent.Name, cells[site.Site] + 1, site.Value,
                    site.Statistics?.MoranI, site.Statistics?.MoranZ, site.Statistics?.GiStar, site.P, site.Q, site.Cluster, site.Spot));
        }).SelectMany(rows => rows));
    }

    private T[] ForEachAgent<T>(Func<Agent, T> test) => unit.InParallel(config.Agents, test);

    private RandomSource Random(Agent agent, string test) => new(config.Seed, PatternsStage.StageName, $"{survey.Year}", agent.Name, test);

    private RunsPattern? PatternOf(RunsTest runs) => runs switch
    {
        { Runs: 0 } => null,
        { Present: 0 } => RunsPattern.None,
        { Absent: 0 } => RunsPattern.Everywhere,
        { Z: null } => null,
        _ when runs.PValue > settings.Alpha => RunsPattern.Random,
        _ => runs.Z < 0 ? RunsPattern.Clustered : RunsPattern.Uniform,
    };

    private TransectPattern Whole(Agent agent, double[] series)
    {
        var (moran, runs) = (MoransI.Of(series), RunsTest.Of(series));
        var p = MoransI.Permute(series, settings.Permutations, Random(agent, "moran"))?.PValue(settings.Tail);
        return new(
            survey.Year, agent.Name, series.Length > 1 && runs.Present > 0 ? series.StandardDeviation() / series.Mean() : null,
            moran?.Value, moran?.Z, p, settings.Tail, series.Length > 0 ? runs.Runs : null, runs.Expected, runs.Z, runs.PValue,
            PatternOf(runs), series.Length, runs.Present);
    }
}
