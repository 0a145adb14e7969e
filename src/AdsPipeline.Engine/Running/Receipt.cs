using System.Text;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Running;

/// <summary>What a whole run started from, how it left OUT, and what a run from the same start would say.</summary>
/// <param name="Inputs">A hash of the program, the configuration and the sources.</param>
/// <param name="Listing">The hash of a <see cref="FolderListing"/>.</param>
internal sealed record Receipt(string Inputs, string Listing, RunOutcome Outcome)
{
    private const int HashLength = 32;

    public static string FileIn(OutputFolder output) => Path.Combine(output.Units, "receipt.bin");

    /// <summary>Null if there is none, or it is damaged. It is not JSON, whose first use would be a fifth of an idle run.</summary>
    public static Receipt? Load(OutputFolder output)
    {
        var bytes = File.Exists(FileIn(output)) ? File.ReadAllBytes(FileIn(output)) : [];
        if (bytes.Length < HashLength || !bytes.AsSpan(0, HashLength).SequenceEqual(HashOf(bytes.AsSpan(HashLength))))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, HashLength, bytes.Length - HashLength));
        List<T> ReadList<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        return new(reader.ReadString(), reader.ReadString(), new RunOutcome(
            RunId: 0,
            ReadList(() => new StageOutcome(reader.ReadString(), UnitsRun: 0, reader.ReadInt32(), Seconds: 0, PeakMemoryMb: 0)),
            ReadList(reader.ReadString),
            ReadList(() => new RunWarning(reader.ReadBoolean() ? reader.ReadInt32() : null, reader.ReadString()))));
    }

    public void Save(OutputFolder output)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content, Encoding.UTF8);
        writer.Write(Inputs);
        writer.Write(Listing);
        writer.Write(Outcome.Stages.Count);
        foreach (var stage in Outcome.Stages)
        {
            writer.Write(stage.Stage);
            writer.Write(stage.UnitsRun + stage.UnitsReused);
        }

        writer.Write(Outcome.Findings.Count);
        foreach (var finding in Outcome.Findings)
        {
            writer.Write(finding);
        }

        writer.Write(Outcome.Warnings.Count);
        foreach (var warning in Outcome.Warnings)
        {
            writer.Write(warning.Year.HasValue);
            if (warning.Year is { } year)
            {
                writer.Write(year);
            }

            writer.Write(warning.Text);
        }

        var bytes = content.ToArray();
        DraftFile.Write(FileIn(output), draft => File.WriteAllBytes(draft, [.. HashOf(bytes), .. bytes]));
    }

    /// <summary>The program's identity is part of it, so another release never reads this one's layout.</summary>
    private static byte[] HashOf(ReadOnlySpan<byte> content) => Encoding.ASCII.GetBytes(
        ContentHash.OfParts([$"{typeof(Receipt).Module.ModuleVersionId}", Convert.ToBase64String(content)]));
}
