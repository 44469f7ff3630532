using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace EdgeGateway.Linux;

/// <summary>The values of <c>lsl_channel_format_t</c>.</summary>
internal enum LslFormat
{
    Float32 = 1,
    Double64,
    String,
    Int32,
    Int16,
    Int8,
    Int64,
}

/// <summary>The Lab Streaming Layer's library, which is optional and loaded on first use.</summary>
internal static unsafe partial class Liblsl
{
    public const string PathVariable = "EDGE_LIBLSL";
    public const string SettingsVariable = "LSLAPICFG";
    public const int TimedOut = -1;

    private static readonly Lazy<nint> Library = new(Load, LazyThreadSafetyMode.PublicationOnly);
    private static readonly ConcurrentDictionary<string, nint> Functions = [];

    /// <summary>The clock of this machine's timestamps, in seconds.</summary>
    public static double Clock() => ((delegate* unmanaged<double>)Function("lsl_local_clock"))();

    /// <exception cref="IOException">The library is not installed.</exception>
    public static nint Function(string name) => Functions.GetOrAdd(name, static name =>
        NativeLibrary.TryGetExport(Library.Value, name, out var address) ? address : throw new IOException($"This liblsl lacks {name}. Install a current version."));

    public static void Destroy(string function, nint handle) => ((delegate* unmanaged<nint, void>)Function(function))(handle);

    public static nint Created(nint handle, string what) => handle != 0 ? handle : throw new IOException($"liblsl could not create {what}.");

    public static void Check(int error)
    {
        if (error != 0)
        {
            throw new IOException(error switch { TimedOut => "The LSL stream does not answer.", -2 => "The LSL stream has gone.", _ => $"liblsl failed with error {error}." });
        }
    }

    /// <summary>Reads a string that the library allocated, and frees it.</summary>
    public static string TakeString(nint text)
    {
        var value = Marshal.PtrToStringUTF8(text) ?? "";
        Destroy("lsl_destroy_string", text);
        return value;
    }

    public static string XmlOf(nint info) => TakeString(((delegate* unmanaged<nint, nint>)Function("lsl_get_xml"))(info));

    public static byte[] Utf8(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    private static nint Load()
    {
        if (Environment.GetEnvironmentVariable(SettingsVariable) is { Length: > 0 } settings)
        {
            // The library would fall back to calling the whole network, which is just what such a file is there to prevent.
            if (!File.Exists(settings))
            {
                throw new IOException($"{SettingsVariable} names {settings}, which does not exist.");
            }

            // .NET keeps its own copy of the environment, which the library does not see.
            if (SetEnvironment(SettingsVariable, settings, overwrite: 1) != 0)
            {
                throw Libc.Failure($"set {SettingsVariable}");
            }
        }

        if (Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path)
        {
            try
            {
                return NativeLibrary.Load(path);
            }
            catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
            {
                // The last line is the loader's own reason.
                var reason = failure.Message.Trim().Split('\n')[^1];
                throw new IOException($"Cannot load liblsl: {reason}. Set {PathVariable} to the full path of a liblsl.so for this machine.", failure);
            }
        }

        return NativeLibrary.TryLoad("liblsl.so.2", out var installed) || NativeLibrary.TryLoad("liblsl.so", out installed)
            ? installed
            : throw new IOException($"LSL needs liblsl, which is not installed. Install it, for example from conda-forge, and set {PathVariable} to the full path of liblsl.so.");
    }

    [LibraryImport("libc", EntryPoint = "setenv", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
