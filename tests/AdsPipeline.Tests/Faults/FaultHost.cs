using System.Diagnostics;
using System.Globalization;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Tests.Engine.Toys;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Faults;

/// <summary>This assembly as a program, so that the toy stages too can run in a process that is stopped, or has a small disk.</summary>
internal static class FaultHost
{
    public const string Toys = "toys";
    public const string Standard = "standard";

    public static ProcessStartInfo StartInfo(params string[] args) =>
        new("dotnet", ["exec", typeof(FaultHost).Assembly.Location, .. args]) { Environment = { ["DOTNET_EnableDiagnostics"] = "0" } };

    public static PipelineDefinition Pipeline(string name) => name == Toys ? ToyStages.Shop : StageList.Standard;

    /// <summary>PIPELINE CONFIG OUT runs once. With DISK and amounts in KB after them, see <see cref="RunOnFullDisk"/>.</summary>
    public static int Main(string[] args)
    {
        if (args is [SteppedRun.Flag, .. var stepped])
        {
            SteppedRun.FreezeThisProcessAtEachStep(output: stepped[2]);
            return Main(stepped);
        }

        var pipeline = Pipeline(args[0]);
        if (args is [_, var config, var output, var disk, .. var amounts])
        {
            Array.ForEach(amounts, freeKilobytes => RunOnFullDisk(pipeline, config, output, disk, freeKilobytes));
            return 0;
        }

        var (code, message) = Run(pipeline, args[1], args[2]);
        Console.Error.WriteLine(message);
        return code;
    }

    /// <summary>Runs on a copy of OUT with this much room. What it leaves goes to OUT.AMOUNT, and how it ended to OUT.AMOUNT.txt.</summary>
    private static void RunOnFullDisk(PipelineDefinition pipeline, string config, string output, string disk, string freeKilobytes)
    {
        var copy = Path.Combine(disk, "out");
        var filler = Path.Combine(disk, "filler");
        TestFiles.CopyFolder(output, copy);
        var taken = new DriveInfo(disk).AvailableFreeSpace - (1024 * long.Parse(freeKilobytes, CultureInfo.InvariantCulture));
        File.WriteAllBytes(filler, new byte[taken]);

        var (code, message) = Run(pipeline, config, copy);
        File.WriteAllText($"{output}.{freeKilobytes}.txt", $"{code} {message}");
        TestFiles.CopyFolder(copy, $"{output}.{freeKilobytes}");
        Directory.Delete(copy, recursive: true);
        File.Delete(filler);
    }

    private static (int Code, string Message) Run(PipelineDefinition pipeline, string config, string output)
    {
        try
        {
            ToyProject.Run(pipeline, pipeline.Request(config, output, ["lock_wait_s=0"]));
            return (ExitCodes.Done, "");
        }
        catch (Exception error)
        {
            return ExitCodes.Describe(error);
        }
    }
}
