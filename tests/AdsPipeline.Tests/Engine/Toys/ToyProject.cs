using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace AdsPipeline.Tests.Engine.Toys;

/// <summary>The toy shop in a temporary folder. By default its income is 3 in year 1, and 6 in year 2.</summary>
internal sealed class ToyProject : IDisposable
{
    private static readonly Lazy<TempFolder> FirstRun = new(() =>
    {
        var project = new ToyProject();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => project.Dispose();
        project.Run();
        return project.folder;
    });

    private readonly TempFolder folder = new();

    public ToyProject() => File.WriteAllText(Config, "seed: 1");

    public PipelineDefinition Pipeline { get; set; } = ToyStages.Shop;

    public string Config => folder["pipeline.yaml"];

    public Results Out => new(folder["out"]);

    public IEnumerable<double> Amounts => Out.Rows<Income>().Select(row => row.Amount);

    /// <summary>As it is after one run.</summary>
    public static ToyProject Published()
    {
        var project = new ToyProject();
        TestFiles.CopyFolder(FirstRun.Value["out"], project.Out.Folder);
        return project;
    }

    public static RunOutcome Run(PipelineDefinition pipeline, RunRequest request) =>
        Task.Run(() => pipeline.Runner(NullLogger.Instance, TimeProvider.System).RunAsync(request, default)).GetAwaiter().GetResult();

    /// <param name="shop">Settings of the shop, such as "last=3 price=2".</param>
    public RunOutcome Run(string shop = "", string stage = null, string force = null)
    {
        var overrides = shop.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => $"shop.{setting}");
        var request = Pipeline.Request(Config, null, [.. overrides]);
        return Run(Pipeline, request with { Stages = stage is null ? [] : [stage], Force = force is null ? [] : [force] });
    }

    /// <summary>As an analyst would.</summary>
    public void Alter(string sql)
    {
        using var database = WarehouseFile.OpenForWriting(Out["ads.duckdb"]);
        database.Execute(sql);
    }

    /// <summary>Such as "1 3.0; 2 6.0".</summary>
    public string Text(string sql) => string.Join("; ", Out.Query($"SELECT concat_ws(' ', *COLUMNS(*)) FROM ({sql})").Select(row => row[0]));

    public void Dispose() => folder.Dispose();
}
