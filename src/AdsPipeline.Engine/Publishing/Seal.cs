using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// The size and time of the database, and of the files that copy it, as the pipeline left them. While they hold nobody else has
/// written there, and a run need not check its tables. Without a seal a run is only slower.
/// </summary>
/// <param name="Copies">By their paths under OUT.</param>
internal sealed record Seal(FileStamp Database, Dictionary<string, FileStamp> Copies)
{
    /// <summary>Null if there is none, or the database has been written to since.</summary>
    public static Seal? Find(OutputFolder output)
    {
        var database = WarehouseFile.Resolve(output.Database);
        var hasLog = File.Exists($"{database}.wal") || File.Exists($"{output.Database}.wal");
        var seal = Json.TryLoad<Seal>(FileIn(output));
        return !hasLog && seal is { Database: not null, Copies: not null } && seal.Database.LooksLike(database) ? seal : null;
    }

    /// <summary>Call once the database is closed.</summary>
    /// <param name="written">The copies that have just been written.</param>
    public static void Renew(OutputFolder output, Seal? earlier, IEnumerable<string> written)
    {
        try
        {
            var copies = new Dictionary<string, FileStamp>(earlier?.Copies ?? []);
            foreach (var name in written)
            {
                copies[name] = FileStamp.Of(Path.Combine(output.Root, name));
            }

            Directory.CreateDirectory(output.Units);
            Json.Save(FileIn(output), new Seal(FileStamp.Of(WarehouseFile.Resolve(output.Database), knownHash: ""), copies));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The change has been made, and the earlier seal no longer holds.
        }
    }

    public bool Covers(OutputFolder output, string name) => Copies.GetValueOrDefault(name)?.HasContentOf(Path.Combine(output.Root, name)) == true;

    public static string FileIn(OutputFolder output) => Path.Combine(output.Units, "seal.json");
}
