using System.CommandLine;
using AdsPipeline.Cli;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Manual;

/// <summary>Makes docs/commands.md from the declarations that the program itself uses.</summary>
public sealed class CommandsPageTests
{
    private const string Opening = """
        # Commands

        Every command and flag of `adspipe`, as `--help` gives them. This page is generated from the code.

        A list is written `a,b`, and a share as `0.1` or `10%`. Results go to standard output, and notes and warnings to standard
        error. [Operations](operations.md) has the exit codes. `--target-se 10` is an older spelling of `--target-error 10%`.

        | Command | Does |
        |---|---|

        """;

    [Fact]
    public void CommandsPage_IsCurrent()
    {
        var commands = CommandLine.Root().Subcommands.SelectMany(command => WithSubcommands(command, "")).ToList();
        var contents = commands.Select(entry => $"| [`{entry.Name}`](#{entry.Name.Replace(' ', '-')}) | {entry.Command.Description} |\n");
        var sections = commands.Select(entry => Section(entry.Name, entry.Command));
        GeneratedFile.AssertCurrent("docs/commands.md", string.Concat([Opening, .. contents, .. sections]));
    }

    private static IEnumerable<(string Name, Command Command)> WithSubcommands(Command command, string prefix) => command.Hidden
        ? []
        : [(prefix + command.Name, command), .. command.Subcommands.SelectMany(sub => WithSubcommands(sub, $"{prefix}{command.Name} "))];

    private static string Section(string name, Command command)
    {
        var usage = string.Join(' ', ["adspipe", name, .. command.Arguments.Select(Usage)]);
        var rows = string.Concat(
        [
            .. command.Arguments.Select(argument => $"| `{argument.Name}` | {argument.Description} |\n"),
            .. command.Options.Where(option => !option.Hidden).Select(Row),
        ]);
        var table = rows == "" ? "" : $"\n| Argument or flag | Meaning |\n|---|---|\n{rows}";
        return $"\n## {name}\n\n{command.Description}\n\n```sh\n{usage}\n```\n{table}";
    }

    private static string Usage(Argument argument)
    {
        var name = argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}..." : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static string Row(Option option)
    {
        var flag = $"{option.Name} {option.HelpName}".Trim().Replace("|", "\\|");
        var also = string.Concat(option.Aliases.Select(alias => $" Also spelled `{alias}`."));
        return $"| `{flag}` | {option.Description}{(option.Required ? " Required." : "")}{also} |\n";
    }
}
