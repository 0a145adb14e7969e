using System.CommandLine;

namespace AdsPipeline.Cli.Commands;

/// <summary>A top-level command.</summary>
internal interface ICliCommand
{
    Command Build();
}
