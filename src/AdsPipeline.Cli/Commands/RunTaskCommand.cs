using System.CommandLine;
using AdsPipeline.Engine;
using AdsPipeline.Slurm;
using Microsoft.Extensions.DependencyInjection;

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
            using var host = PipelineHost.Create(parsed.InvocationConfiguration.Error.WriteLine);
            await SlurmJob.RunTaskAsync(
                parsed.GetRequiredValue(job), parsed.GetValue(task), host.Services.GetRequiredService<IRunProgress>(), cancellation);
        });
        return command;
    }
}
