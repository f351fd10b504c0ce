# Sends FFmpeg's 720p test pattern, with some noise, through the Vulkan filter that is the argument.

# showinfo logs each frame as soon as it is back from the device. Only the last frame is saved.
ffmpeg -nostdin -hide_banner -nostats -loglevel verbose -init_hw_device vulkan \
  -f lavfi -i "testsrc2=size=1280x720,noise=alls=12,format=yuv420p,trim=end_frame=$FRAMES" \
  -vf "hwupload,$1,hwdownload,format=yuv420p,showinfo=checksum=0,select='eq(n,$FRAMES-1)'" \
  -fps_mode passthrough -update 1 picture.png 2>&1 | sed --unbuffered 's/.*showinfo.* pts_time:.*/frame done/'
