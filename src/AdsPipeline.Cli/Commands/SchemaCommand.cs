using System.CommandLine;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Cli.Commands;

internal sealed class SchemaCommand : ICliCommand
{
    public Command Build()
    {
        var command = new Command("schema", "Print the JSON Schema of pipeline.yaml, for editors.");
        command.SetAction(parsed => new Printer(parsed).Output.Write(ConfigSchema.Write(StageList.Standard.Settings)));
        return command;
    }
}
