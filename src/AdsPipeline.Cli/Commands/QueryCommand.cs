using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Querying;
using AdsPipeline.Engine.Tabular;
using DuckDB.NET.Data;

namespace AdsPipeline.Cli.Commands;

internal sealed class QueryCommand : ICliCommand
{
    public Command Build()
    {
        var sql = new Argument<string>("SQL") { Description = "A DuckDB query." };
        var output = CommonFlags.Output();
        var command = new Command("query", "Run read-only SQL on the published results.") { sql, output, new FormatOption() };
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            using var database = OutputChange.OpenResults(ProjectOptions.ResultsFolder(output.Value(parsed)));
            try
            {
                // Values are printed exactly as DuckDB gives them, with no guard against spreadsheets.
                new UserQuery(database).Run(
                    parsed.GetRequiredValue(sql), (columns, rows) => RowWriter.Write(print.Output, print.Format, columns, rows));
            }
            catch (Exception error) when (error is ArgumentException or InvalidCastException or OverflowException or NotSupportedException)
            {
                throw new InputException($"This statement's values cannot be printed: {error.Message} Write it as a SELECT.", error);
            }
            catch (DuckDBException error)
            {
                throw new InputException(
                    $"The query failed: {error.Message}\nQueries are read-only. List the tables with `adspipe query \"SHOW TABLES\"`.",
                    error);
            }
        });
        return command;
    }
}
