using System.Runtime.InteropServices;

namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>The calls for a stream of samples. Its counts of frames are C longs.</summary>
internal static partial class LibAsound
{
    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_pcm_open(out nint pcm, string name, int direction, int mode);

    [LibraryImport(Name)]
    public static partial int snd_pcm_close(nint pcm);

    [LibraryImport(Name)]
    public static partial int snd_pcm_type(nint pcm);

    [LibraryImport(Name)]
    public static partial int snd_pcm_prepare(nint pcm);

    [LibraryImport(Name)]
    public static partial int snd_pcm_start(nint pcm);

    [LibraryImport(Name)]
    public static partial int snd_pcm_drop(nint pcm);

    [LibraryImport(Name)]
    public static partial int snd_pcm_wait(nint pcm, int milliseconds);

    [LibraryImport(Name)]
    public static partial nint snd_pcm_avail(nint pcm);

    [LibraryImport(Name)]
    public static partial int snd_pcm_delay(nint pcm, out nint frames);

    [LibraryImport(Name)]
    public static partial nint snd_pcm_readi(nint pcm, Span<byte> bytes, nint frames);

    [LibraryImport(Name)]
    public static partial nint snd_pcm_writei(nint pcm, ReadOnlySpan<byte> bytes, nint frames);

    [LibraryImport(Name)]
    public static partial int snd_pcm_dump(nint pcm, nint output);

    [LibraryImport(Name)]
    public static partial int snd_output_buffer_open(out nint output);

    [LibraryImport(Name)]
    public static partial nint snd_output_buffer_string(nint output, out nint text);

    [LibraryImport(Name)]
    public static partial int snd_output_close(nint output);

    [LibraryImport(Name)]
    public static partial nint snd_pcm_info_sizeof();

    [LibraryImport(Name)]
    public static partial int snd_pcm_info(nint pcm, Span<byte> info);

    [LibraryImport(Name)]
    public static partial int snd_pcm_info_get_card(ReadOnlySpan<byte> info);

    [LibraryImport(Name)]
    public static partial nint snd_pcm_hw_params_sizeof();

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_any(nint pcm, Span<byte> choices);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_access(nint pcm, Span<byte> choices, int access);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_format(nint pcm, Span<byte> choices, int format);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_test_rate(nint pcm, Span<byte> choices, int rate, int side);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_rate(nint pcm, Span<byte> choices, int rate, int side);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_get_channels_max(ReadOnlySpan<byte> choices, out int channels);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_channels_min(nint pcm, Span<byte> choices, ref int channels);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_channels_first(nint pcm, Span<byte> choices, out int channels);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_period_size_near(
        nint pcm, Span<byte> choices, ref nint frames, nint side);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params_set_buffer_size_near(nint pcm, Span<byte> choices, ref nint frames);

    [LibraryImport(Name)]
    public static partial int snd_pcm_hw_params(nint pcm, Span<byte> choices);

    [LibraryImport(Name)]
    public static partial nint snd_pcm_sw_params_sizeof();

    [LibraryImport(Name)]
    public static partial int snd_pcm_sw_params_current(nint pcm, Span<byte> choices);

    [LibraryImport(Name)]
    public static partial int snd_pcm_sw_params_get_boundary(ReadOnlySpan<byte> choices, out nint frames);

    [LibraryImport(Name)]
    public static partial int snd_pcm_sw_params_set_start_threshold(nint pcm, Span<byte> choices, nint frames);

    [LibraryImport(Name)]
    public static partial int snd_pcm_sw_params_set_stop_threshold(nint pcm, Span<byte> choices, nint frames);

    [LibraryImport(Name)]
    public static partial int snd_pcm_sw_params_set_silence_size(nint pcm, Span<byte> choices, nint frames);

    [LibraryImport(Name)]
    public static partial int snd_pcm_sw_params(nint pcm, Span<byte> choices);
}
