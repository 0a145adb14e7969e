using System.CommandLine;
using AdsPipeline.Bench;
using AdsPipeline.Bench.Kernels;
using AdsPipeline.Bench.Sample;
using AdsPipeline.Bench.Workloads;
using AdsPipeline.Engine;

var folder = new Argument<string>("DIR");

var sample = new Command("sample", "Write the synthetic sample's files.") { folder };
sample.SetAction(parsed =>
{
    var target = Directory.CreateDirectory(parsed.GetRequiredValue(folder)).FullName;
    SampleLandscape.Write(target);
    SampleCounties.Write(target);
    SampleSurveys.Write(target);
    SamplePhoto.Write(target);
});

var territory = new Option<string>("--territory") { DefaultValueFactory = _ => "state" }.AcceptOnlyFromAmong([.. Territory.ByName.Keys]);
var years = new Option<int>("--years") { DefaultValueFactory = _ => 20 };
var polygons = new Option<int>("--polygons") { Description = "In each year.", DefaultValueFactory = _ => 20_000 };
var seed = new Option<long>("--seed") { DefaultValueFactory = _ => 1 };
Option<bool> oneFile = new("--one-file"), awkward = new("--awkward");
var workload = new Command("workload", "Write a synthetic project.") { folder, territory, years, polygons, oneFile, awkward, seed };
workload.SetAction(parsed => new Workload(
    Territory.ByName[parsed.GetRequiredValue(territory)], parsed.GetValue(years), parsed.GetValue(polygons),
    parsed.GetValue(oneFile), parsed.GetValue(awkward), parsed.GetValue(seed))
        .Write(parsed.GetRequiredValue(folder)));

var name = new Argument<string>("NAME").AcceptOnlyFromAmong(KernelTimings.Names);
var kernel = new Command("kernel", "Time one kernel on a project that has been run, and print JSON.") { name, folder };
kernel.SetAction(
    parsed => Console.WriteLine(Json.Write(new KernelTimings(parsed.GetRequiredValue(folder)).Measure(parsed.GetRequiredValue(name)))));

var root = new RootCommand("Synthetic data, kernel timings and studies for AdsPipeline.") { sample, workload, kernel };
foreach (var study in typeof(IStudy).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IStudy))))
{
    root.Add(((IStudy)Activator.CreateInstance(study)!).Build());
}

return root.Parse(args).Invoke();
