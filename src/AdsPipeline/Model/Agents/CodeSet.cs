namespace AdsPipeline.Model.Agents;

/// <summary>
/// One list of a rule: codes, ranges such as 11000-11999, and names. An empty list allows every code.
/// Thread-safe.
/// </summary>
/// <param name="meaning">Gives the codes and ranges that a term stands for in a code book.</param>
internal sealed class CodeSet(IEnumerable<string> terms, Func<CodeBook, string, IEnumerable<string>> meaning)
{
    private readonly string[] given = [.. terms];

    public IReadOnlyList<string> Terms => given;

    public bool IsEmpty => given.Length == 0;

    // A configuration's rules are resolved as it loads. Those of a command line or an earlier plan may
    // still hold names.
    private Members Resolved => field ??= new([.. Terms.Union(In(CodeBook.BuiltIn))]);

    public static (int First, int Last)? AsRange(string term) =>
        term.Split('-', StringSplitOptions.TrimEntries) is [var from, var to]
        && CodeNames.AsNumber(from) is { } first && CodeNames.AsNumber(to) is { } last
            ? (first, last)
            : null;

    /// <summary>
    /// A code or range stands for itself, a name for all codes of that name or family, and other text for
    /// itself.
    /// </summary>
    public static IEnumerable<string> Meaning(CodeNames names, string term)
    {
        if (names.Has(term) || CodeNames.AsNumber(term) is not null || AsRange(term) is not null)
        {
            return [term];
        }

        List<string> named = [.. names.CodesNamed(term), .. names.CodesInFamily(term)];
        return named.Count > 0 ? named : [term];
    }

    /// <summary>The terms with every name replaced by its codes.</summary>
    public List<string> In(CodeBook codes) => [.. Terms.SelectMany(term => meaning(codes, term)).Distinct()];

    public bool Allows(string? code) => IsEmpty || (code is not null && Resolved.Contains(code));

    public bool Allows(int? code) => IsEmpty || (code is { } number && Resolved.Contains(number));

    /// <summary>
    /// The single codes of the list, and those of <paramref name="present"/> that lie in its ranges.
    /// </summary>
    public IEnumerable<string> Codes(IEnumerable<string> present) =>
        In(CodeBook.BuiltIn).Where(term => AsRange(term) is null).Union(present.Where(Allows));

    private sealed class Members(List<string> terms)
    {
        private readonly string[] words = [.. terms];
        private readonly (int First, int Last)[] ranges =
            [.. terms.Select(term => AsRange(term) ?? AsRange($"{term}-{term}")).OfType<(int, int)>()];

        public bool Contains(string code) =>
            CodeNames.AsNumber(code) is { } number ? Contains(number) : words.AsSpan().Contains(code);

        public bool Contains(int code)
        {
            foreach (var (first, last) in ranges)
            {
                if (code >= first && code <= last)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
