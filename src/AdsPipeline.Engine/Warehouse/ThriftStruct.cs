namespace AdsPipeline.Engine.Warehouse;

/// <summary>
/// A structure in Thrift's compact protocol, in which a Parquet file's footer is written. Fields go by number, and those that
/// are not touched are written back as they were read.
/// </summary>
internal sealed class ThriftStruct
{
    private const int LongList = 15;

    private readonly SortedList<int, (Kind Kind, object? Value)> fields = [];

    private enum Kind
    {
        True = 1,
        False = 2,
        Byte = 3,
        Int16 = 4,
        Int32 = 5,
        Int64 = 6,
        Double = 7,
        Binary = 8,
        List = 9,
        Struct = 12,
    }

    public static ThriftStruct Read(BinaryReader input)
    {
        var read = new ThriftStruct();
        var id = 0;
        for (int header; (header = input.ReadByte()) != 0;)
        {
            var step = header >> 4;
            id = step == 0 ? (int)ReadNumber(input) : id + step;

            // A field's truth is in its header.
            var kind = (Kind)(header & 15);
            read.fields[id] = (kind, kind is Kind.True or Kind.False ? null : ReadValue(input, kind));
        }

        return read;
    }

    public long? Number(int id) => (long?)fields.GetValueOrDefault(id).Value;

    public ThriftStruct Struct(int id) => (ThriftStruct)fields[id].Value!;

    public IEnumerable<ThriftStruct> Structs(int id) => ((Items)fields[id].Value!).Values.Cast<ThriftStruct>();

    public void Set(int id, long number) => fields[id] = (Kind.Int64, number);

    public void Set(int id, byte[] bytes) => fields[id] = (Kind.Binary, bytes);

    public void Set(int id, IEnumerable<ThriftStruct> structs) => fields[id] = (Kind.List, new Items(Kind.Struct, [.. structs]));

    public void Remove(int id) => fields.Remove(id);

    public void Write(BinaryWriter output)
    {
        var previous = 0;
        foreach (var (id, (kind, value)) in fields)
        {
            var step = id - previous <= 15 ? id - previous : 0;
            output.Write((byte)((step << 4) | (int)kind));
            if (step == 0)
            {
                WriteNumber(output, id);
            }

            WriteValue(output, kind, value);
            previous = id;
        }

        output.Write((byte)0);
    }

    private static object ReadValue(BinaryReader input, Kind kind) => kind switch
    {
        Kind.True or Kind.False or Kind.Byte => input.ReadBytes(1),
        Kind.Int16 or Kind.Int32 or Kind.Int64 => ReadNumber(input),
        Kind.Double => input.ReadBytes(sizeof(double)),
        Kind.Binary => input.ReadBytes(input.Read7BitEncodedInt()),
        Kind.List => ReadList(input),
        Kind.Struct => Read(input),
        _ => throw new InvalidDataException($"Parquet has no Thrift type {kind}."),
    };

    private static Items ReadList(BinaryReader input)
    {
        var header = input.ReadByte();
        var kind = (Kind)(header & 15);
        var values = new object[header >> 4 == LongList ? input.Read7BitEncodedInt() : header >> 4];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = ReadValue(input, kind);
        }

        return new Items(kind, values);
    }

    /// <summary>Zigzag coding keeps the sign in the lowest bit.</summary>
    private static long ReadNumber(BinaryReader input)
    {
        var coded = input.Read7BitEncodedInt64();
        return (coded >>> 1) ^ -(coded & 1);
    }

    private static void WriteNumber(BinaryWriter output, long number) => output.Write7BitEncodedInt64((number << 1) ^ (number >> 63));

    private static void WriteValue(BinaryWriter output, Kind kind, object? value)
    {
        switch (value)
        {
            case long number:
                WriteNumber(output, number);
                break;
            case byte[] bytes when kind == Kind.Binary:
                output.Write7BitEncodedInt(bytes.Length);
                output.Write(bytes);
                break;
            case byte[] bytes:
                output.Write(bytes);
                break;
            case Items items:
                WriteList(output, items);
                break;
            case ThriftStruct inner:
                inner.Write(output);
                break;
        }
    }

    private static void WriteList(BinaryWriter output, Items items)
    {
        output.Write((byte)((Math.Min(items.Values.Length, LongList) << 4) | (int)items.Kind));
        if (items.Values.Length >= LongList)
        {
            output.Write7BitEncodedInt(items.Values.Length);
        }

        foreach (var value in items.Values)
        {
            WriteValue(output, items.Kind, value);
        }
    }

    private sealed record Items(Kind Kind, object[] Values);
}
