namespace AdsPipeline.Model.Agents;

/// <summary>The small tables under data/, built into the program. None of their cells holds a comma.</summary>
internal static class CodeTable
{
    /// <summary>The rows below the header.</summary>
    public static List<string[]> Rows(string name)
    {
        using var reader = new StreamReader(
            typeof(CodeTable).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name));
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))];
    }
}
