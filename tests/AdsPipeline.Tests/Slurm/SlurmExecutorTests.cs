using System.Runtime.Versioning;
using AdsPipeline.Engine.Slurm;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Slurm;

/// <summary>Against stand-ins for Slurm's commands, written from their manuals. tests/slurm has the real ones.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class SlurmExecutorTests
{
    /// <summary>Queues the job on the cluster "far", with only the variables that its last --export names.</summary>
    private const string Sbatch = """
        #!/bin/sh
        for option; do case $option in --export=*) names=${option#*=} ;; esac; done
        cd "$(dirname "$0")"
        if [ "$names" = ADS_TASK_OVERRIDES ]; then printenv ADS_TASK_OVERRIDES >exported; else echo '[]' >exported; fi
        echo "$option" >queued
        echo '4711;far'
        """;

    /// <summary>Knows the job only on its own cluster, and runs it when first asked.</summary>
    private const string Squeue = """
        #!/bin/sh
        case " $* " in *" --clusters=far "*" --jobs=4711 "*) ;; *) echo 'Invalid job id specified' >&2; exit 1 ;; esac
        cd "$(dirname "$0")"
        env -i SLURM_ARRAY_TASK_ID=0 ADS_TASK_OVERRIDES="$(cat exported)" /bin/sh "$(cat queued)" >&2 && state=COMPLETED
        printf 'CLUSTER: far\n0 %s\n' "${state:-FAILED}"
        """;

    [Fact]
    public void Run_OnAnotherClusterWithoutTheEnvironment_KeepsEverySetValue()
    {
        using var server = new LoopbackServer { Files = { ["/a.zip"] = TestFiles.Zip(TestFiles.Hectare("a.shp", 2020)) } };
        using var project = new TestProject(TestProject.Basics + "slurm: { options: [--clusters=far, --export=NONE], max_tasks: 1 }\n");
        Directory.CreateDirectory(project["bin"]);
        foreach (var (name, script) in new[] { ("sbatch", Sbatch), ("squeue", Squeue) })
        {
            File.WriteAllText(project[$"bin/{name}"], script + "\n");
            File.SetUnixFileMode(project[$"bin/{name}"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        var start = Adspipe.StartInfo(
            "run", project.Config, "--executor", "slurm", "--stages", "ingest",
            "--set", $"damage=[{{ url: '{server.Url("/a.zip?token=secret")}' }}]", "--set", "crs=EPSG:32613");
        start.Environment["PATH"] = $"{project["bin"]}:{start.Environment["PATH"]}";
        Assert.Contains("Slurm job 4711 on far", Adspipe.RunProcess(start).Succeeded().Error);
        Assert.Equal(1, project.Out.Scalar<double>("SELECT sum(area_ha) FROM damage_observation"), 3);
        Assert.All(
            Directory.GetFiles(project.Out["slurm"], "*", SearchOption.AllDirectories),
            file => Assert.DoesNotContain("secret", File.ReadAllText(file)));
    }

    [Theory]
    [InlineData("--mem=8G", "", "")]
    [InlineData("--export=ALL,A=1", "NONE", "")]
    [InlineData("--mem=8G", "NONE", "--export=ADS_TASK_OVERRIDES")]
    [InlineData("--export nil", "", "--export=ADS_TASK_OVERRIDES")]
    [InlineData("--export=NONE --export=Home,A=b", "", "--export=Home,A=b,ADS_TASK_OVERRIDES")]
    public void ExportWithOverrides_AnyExport_AddsOnlyTheOneVariable(string options, string variable, string expected) =>
        Assert.Equal(expected, TaskEnvironment.ExportWithOverrides(options.Split(' '), variable) ?? "");

    [Theory]
    [InlineData("4711\n", "4711")]
    [InlineData("Your account has 12 hours left\n4711;far\nThank you\n", "4711 on far")]
    [InlineData("", "")]
    public void Parse_SbatchOutput_FindsTheJob(string output, string expected) => Assert.Equal(expected, $"{JobId.Parse(output)}");
}
