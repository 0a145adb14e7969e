using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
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
            using var database = WarehouseFile.OpenForReading(ProjectOptions.ResultsFolder(output.Value(parsed)).Database);
            try
            {
                return database.Stream(parsed.GetRequiredValue(sql), [], (columns, rows) =>
                {
                    // Values are printed exactly as DuckDB gives them, with no guard against spreadsheets.
                    RowWriter.Write(print.Output, print.Format, columns, rows);
                    return ExitCodes.Done;
                });
            }
            catch (ArgumentException error) when (error.Message.StartsWith("Unrecognised type", StringComparison.Ordinal))
            {
                throw new InputException($"A column cannot be printed: {error.Message}. Cast it to text, as in column::VARCHAR.", error);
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
