using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <param name="Geometry">Its JSON, which is valid until the next page is loaded.</param>
internal sealed record EsriFeature(JsonElement Attributes, ReadOnlyMemory<byte> Geometry)
{
    public Shape ReadShape()
    {
        if (Geometry.IsEmpty)
        {
            return new Shape();
        }

        using var document = JsonDocument.Parse(Geometry);
        return EsriGeometry.Read(document.RootElement);
    }
}

/// <summary>
/// One reply to an ArcGIS query after another, in the same buffer. Geometries are parsed one at a time,
/// because a whole parsed page takes several times the memory of its text.
/// </summary>
internal sealed class EsriPage
{
    private byte[] buffer = [];

    public List<EsriFeature> Features { get; } = [];

    /// <summary>Null if the reply states none.</summary>
    public string? Crs { get; private set; }

    public bool ExceededTransferLimit { get; private set; }

    /// <exception cref="JsonException">The reply is cut short, or is not a feature set.</exception>
    public void Load(Stream reply)
    {
        var json = Fill(reply);
        var reader = new Utf8JsonReader(json.Span);
        var hasFeatures = false;
        Features.Clear();
        Crs = null;
        ExceededTransferLimit = false;
        reader.Read();
        while (NextMember(ref reader) is { } name)
        {
            if (name == "features" && reader.TokenType == JsonTokenType.StartArray)
            {
                hasFeatures = true;
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    Features.Add(ReadFeature(ref reader, json));
                }
            }
            else if (name == "spatialReference")
            {
                Crs = ArcGisDescription.CrsOf(JsonElement.ParseValue(ref reader));
            }
            else
            {
                ExceededTransferLimit |= name == "exceededTransferLimit" && reader.TokenType == JsonTokenType.True;
                reader.Skip();
            }
        }

        if (!hasFeatures)
        {
            throw new JsonException();
        }
    }

    /// <summary>Leaves the reader at the member's value. Null at the end of the object.</summary>
    private static string? NextMember(ref Utf8JsonReader reader)
    {
        if (!reader.Read() || reader.TokenType != JsonTokenType.PropertyName)
        {
            return null;
        }

        var name = reader.GetString();
        reader.Read();
        return name;
    }

    private static EsriFeature ReadFeature(ref Utf8JsonReader reader, ReadOnlyMemory<byte> json)
    {
        JsonElement attributes = default;
        ReadOnlyMemory<byte> geometry = default;
        while (NextMember(ref reader) is { } name)
        {
            if (name == "attributes")
            {
                attributes = JsonElement.ParseValue(ref reader);
                continue;
            }

            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            geometry = name == "geometry" ? json[start..(int)reader.BytesConsumed] : geometry;
        }

        return attributes.ValueKind == JsonValueKind.Object ? new(attributes, geometry) : throw new JsonException();
    }

    private ReadOnlyMemory<byte> Fill(Stream reply)
    {
        var length = (int)reply.Length;
        if (buffer.Length < length)
        {
            buffer = new byte[length + (length / 4)];
        }

        reply.ReadExactly(buffer, 0, length);
        var byteOrderMark = "\uFEFF"u8;
        var json = buffer.AsMemory(0, length);
        return json.Span.StartsWith(byteOrderMark) ? json[byteOrderMark.Length..] : json;
    }
}
