using System.CommandLine;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Cli;

internal sealed class FormatOption : Option<RowFormat>
{
    public FormatOption()
        : base("--format")
    {
        Description = "How to print the result; table by default.";
        HelpName = "table|csv|json";
        CustomParser = result =>
        {
            if (!Enum.TryParse<RowFormat>(result.Tokens[0].Value, ignoreCase: true, out var format) || !Enum.IsDefined(format))
            {
                result.AddError($"--format must be table, csv or json, not '{result.Tokens[0].Value}'.");
            }

            return format;
        };
    }
}
