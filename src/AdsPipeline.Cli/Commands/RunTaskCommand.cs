using System.CommandLine;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Slurm;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli.Commands;

/// <summary>What a Slurm task runs. It is not for users, so help does not list it.</summary>
internal sealed class RunTaskCommand : ICliCommand
{
    public Command Build()
    {
        var (job, task) = (new Argument<string>("JOB"), new Argument<int>("TASK"));
        var command = new Command(SlurmExecutor.TaskCommand) { job, task };
        command.Hidden = true;
        command.SetAction(async (parsed, cancellation) =>
        {
            var pipeline = StageList.Standard;
            var progress = new LoggedProgress(new LineLogger(new Printer(parsed).Log.WriteLine));
            await SlurmJob.RunTaskAsync(
                pipeline.Graph, pipeline.Settings, parsed.GetRequiredValue(job), parsed.GetValue(task), progress, cancellation);
        });
        return command;
    }
}
