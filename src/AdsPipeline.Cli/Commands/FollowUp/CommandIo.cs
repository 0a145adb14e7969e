using System.CommandLine;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Cli.Commands.FollowUp;

/// <summary>The options and printing that the follow-up survey commands share.</summary>
internal static class CommandIo
{
    public static Option<long> SeedOption() =>
        new("--seed") { Description = "The seed of the random draws.", DefaultValueFactory = _ => 1 };

    public static Option<string?> CrsOption() =>
        new("--crs") { Description = "The file's coordinate system, where it states none or a wrong one, such as EPSG:26913." };

    public static OpenSource Open(string path, string? crs) => new(SourceFile.Named(path, new DataSource { Crs = crs }));

    /// <summary>A default agent's name, or agent codes separated by commas.</summary>
    public static Agent? AgentNamed(string? name) =>
        name is null || name == Agent.All.Name ? null
        : DefaultAgents.Rules.TryGetValue(name, out var rule) ? new(name, rule)
        : name.Split(',').All(code => code.All(char.IsAsciiDigit) || code.Length <= 3) ? new(name, new() { Dca = name.Split(',') })
        : throw new InputException(
            $"--agent takes codes, such as 11006, or a name, and there is no '{name}'. {Names.Suggest(name, DefaultAgents.Rules.Keys)}");

    public static Action<string> Warner(this ParseResult parsed) =>
        message => parsed.InvocationConfiguration.Error.WriteLine($"warning: {message}");

    /// <summary>Prints rows under the names that they have in the database.</summary>
    public static void Print<TRow>(this ParseResult parsed, RowFormat format, IEnumerable<TRow> rows, Func<string, bool>? isShown = null)
        where TRow : notnull
    {
        var columns = TableDefinition.Of<TRow>().Columns.Where(column => isShown?.Invoke(column.Name) != false).ToList();
        RowWriter.Write(
            parsed.InvocationConfiguration.Output,
            format,
            columns.ConvertAll(column => column.Name),
            rows.Select(row => columns.Select(column => column.ValueOf(row)).ToArray()),
            forSpreadsheet: true);
    }

    public static OrderedDictionary<string, object?> Fields<TRow>(TRow row)
        where TRow : notnull =>
            new(TableDefinition.Of<TRow>().Columns.Select(column => KeyValuePair.Create(column.Name, column.ValueOf(row))));

    /// <summary>Results must never take the place of the data that they came from.</summary>
    public static void RefuseToOverwrite(string? output, params string[] inputs)
    {
        if (output is not null && inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(output)))
        {
            throw new InputException($"{output} is also an input. Give the output another name.");
        }
    }
}
