using System.Text.RegularExpressions;

namespace AdsPipeline.Model.Sources;

/// <summary>The words of an SQL condition, and the check that it is one condition and nothing more.</summary>
internal static partial class FilterText
{
    private static readonly HashSet<string> StartsAQuery = new(
        ["SELECT", "UNION", "EXCEPT", "INTERSECT", "WITH", "VALUES", "TABLE", "PIVOT", "UNPIVOT", "DESCRIBE", "SUMMARIZE", "SHOW"],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Every word and quoted name outside text, any of which may be a field.</summary>
    public static IEnumerable<string> Names(string filter) =>
        Tokens(filter).Where(token => token[0] != '\'')
            .Select(token => token is ['"', .. var name, '"'] ? name.Replace("\"\"", "\"") : token);

    /// <summary>Null if it is a single condition.</summary>
    public static string? Problem(string filter)
    {
        const string Remedy = "Give one condition on the file's own fields, such as DCA_CODE = 11006.";
        var depth = 0;
        var before = "(";
        foreach (var token in Tokens(filter))
        {
            depth += token == "(" ? 1 : token == ")" ? -1 : 0;
            var isQuery = StartsAQuery.Contains(token)
                || (before == "(" && token.Equals("FROM", StringComparison.OrdinalIgnoreCase));
            if (isQuery)
            {
                return $"cannot hold a query ({token}). {Remedy} Put a field of that name in double quotes.";
            }

            // Text such as E'\'' or $$'$$ is quoted by other rules, under which the checks here would not hold.
            if (token is ";" or "--" or "/*" or "$" or "?" or "\0" || (before is "E" or "e" && token[0] == '\''))
            {
                return $"cannot hold '{(token[0] == '\'' ? before : token)}' outside quoted text. {Remedy}";
            }

            if (token is "'" or "\"" || depth < 0)
            {
                return $"has a quotation mark or bracket without its partner. {Remedy}";
            }

            before = token;
        }

        return depth > 0 ? $"has a bracket without its partner. {Remedy}" : filter.Trim() == "" ? $"is empty. {Remedy}" : null;
    }

    private static IEnumerable<string> Tokens(string filter) => Token().Matches(filter).Select(match => match.Value);

    [GeneratedRegex("""'(?:[^']|'')*'|"(?:[^"]|"")+"|[0-9]+|\w+|--|/\*|\S""")]
    private static partial Regex Token();
}
