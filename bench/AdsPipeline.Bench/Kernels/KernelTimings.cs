using System.Diagnostics;
using System.Runtime.InteropServices;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Autocorrelation;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using AdsPipeline.Statistics.Sampling.Simulation;
using Microsoft.Extensions.Logging.Abstractions;

namespace AdsPipeline.Bench.Kernels;

/// <summary>Times one piece of work on a project that has been run, with its inputs in memory, as the peers are timed.</summary>
internal sealed class KernelTimings
{
    public static readonly string[] Names = ["footprint", "sampling", "surface", "moran"];

    private static readonly ParallelOptions AllCores = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1.5);

    private readonly PlanContext plan;

    public KernelTimings(string project)
    {
        var config = StageList.Standard.Load(project);
        var request = new RunRequest(config, config.OutputFolder());
        var graph = StageList.Standard.Graph;
        var sources = new SourceFetcher(NullLogger.Instance, TimeProvider.System).Known(request);
        plan = request.Plan(graph, sources, OutputState.Load(request.Output), isDryRun: false);

        // The units are planned, not just loaded, since a run removes work files that only their unit can write again.
        var store = new UnitStore(request.Output);
        foreach (var stage in graph.Select(config, [TransectsStage.StageName]))
        {
            plan.Add(stage, []);
            for (var phase = 0; phase < stage.Phases.Count; phase++)
            {
                plan.Add(stage, plan.Units(stage, phase).ConvertAll(unit => store.Find(unit) ?? throw new NotComputedException(unit.Id)));
            }
        }
    }

    /// <summary>The median time, with the results that the peer's are compared to.</summary>
    public object Measure(string name) => name switch
    {
        "footprint" => Footprint(),
        "sampling" => Sampling(),
        "surface" => Surface(),
        _ => Moran(),
    };

    private static (double Seconds, T Result) Time<T>(int repeats, Func<T> work)
    {
        var result = work();
        for (var warming = Stopwatch.StartNew(); warming.Elapsed < WarmUp;)
        {
            result = work();
        }

        var seconds = new double[repeats];
        for (var i = 0; i < repeats; i++)
        {
            var started = Stopwatch.GetTimestamp();
            result = work();
            seconds[i] = Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        return (seconds.Order().ElementAt(repeats / 2), result);
    }

    private object Footprint()
    {
        var (survey, strips) = (plan.Surveys()[^1], plan.Frame().Strips);
        var series = plan.Config.Agents.Select(
            agent => (agent.Name, Shapes: survey.Features(agent).ConvertAll(feature => feature.Geometry))).ToList();
        var (seconds, areas) = Time(9, () =>
        {
            var byAgent = new double[series.Count][];
            Parallel.For(0, series.Count, AllCores, i => byAgent[i] = strips.Footprint(series[i].Shapes).ByZone);
            return byAgent;
        });
        return new
        {
            seconds,
            Hectares = series.Zip(areas)
            .ToDictionary(one => one.First.Name, one => one.Second.Select(area => area / Units.SquareMetresPerHectare))
        };
    }

    private object Sampling()
    {
        var series = Series();
        var (seconds, results) = Time(9, () => DesignSimulation.Run("srs", [10, 15, 20, 25, 30, 35, 50, 70], series));
        return new
        {
            seconds,
            Variance = results.Select(sizes => sizes.Select(size => size.EmpiricalVariance)),
            Coverage = results.Select(sizes => sizes.Select(size => size.Coverage)),
        };
    }

    /// <summary>Also leaves the peer its inputs: each cell's forest share, and each polygon's weight in each cell that it covers.</summary>
    private object Surface()
    {
        var (settings, frame) = (plan.Config.Get<DensitySettings>(), plan.Frame());
        var grid = frame.GridOf(settings.CellM);
        var forest = plan.Forest()!.Share(grid, AllCores);
        var inside = plan.Surveys()[^1].Features().Where(feature => grid.Extent.Contains(feature.Geometry.EnvelopeInternal)).ToList();
        var features = YearFeatures.Place(inside, [Agent.All], DensityWeight.AreaHa, grid, AllCores).Of(Agent.All.Name);
        var kernel = new Kernel(KernelShape.Quartic, settings.RadiusM, settings.CellM);
        var surfaces = new NullSurfaces(
            features, kernel, new RiskGrid(forest, grid.Columns), new() { Algorithm = RandomizationAlgorithm.Clusters }, AllCores);
        var (random, surface) = (new RandomSource(1), new float[grid.CellCount]);
        var (seconds, _) = Time(99, () =>
        {
            surfaces.Draw(random, surface, AllCores);
            return surface;
        });

        double[] cells = [.. features.Index().SelectMany(entry => entry.Item.Footprint.Cells.SelectMany(cell => new[]
        {
            entry.Index, entry.Item.Footprint.Column, entry.Item.Footprint.Row, cell.Column, cell.Row, cell.Share * entry.Item.Weight,
        }))];
        File.WriteAllBytes(Path.Combine(plan.Config.Folder, "cells.f64"), MemoryMarshal.AsBytes(cells.AsSpan()));
        File.WriteAllBytes(Path.Combine(plan.Config.Folder, "forest.f32"), MemoryMarshal.AsBytes(forest.AsSpan()));
        return new { seconds, grid, Features = features.Length, RandomizedTotal = surface.Sum(value => (double)value) * grid.CellHectares };
    }

    private object Moran()
    {
        var series = Series()[0];
        var (seconds, test) = Time(99, () => (MoransI.Of(series), MoransI.Permute(series, 9999, new RandomSource(1))));
        return new { seconds, I = test.Item1!.Value, P = test.Item2!.Value.PValue(Tail.Greater) };
    }

    private List<double[]> Series() =>
        [.. plan.Rows<TransectDamage>().GroupBy(row => (row.Year, row.Agent)).OrderBy(series => series.Key.Year)
            .ThenBy(series => series.Key.Agent, StringComparer.Ordinal)
            .Select(series => series.Select(row => row.FootprintHa).ToArray())];
}
