//! The little of libwayland-client that presenting needs.
//!
//! Kiln's objects have an event queue of their own, so neither Kiln nor the application runs the other's listeners. A
//! queue and its objects are not `Send`, which keeps a listener from running while its object is destroyed.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::ptr::{self, NonNull};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use ash::prelude::VkResult;
use ash::vk;

use crate::error::Result;
use crate::os::sharing::wait_for_input;
use crate::wsi::library::symbols;

const LOST: vk::Result = vk::Result::ERROR_SURFACE_LOST_KHR;
const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_HOST_MEMORY;

// The numbers of requests, from wayland.xml.
const DISPLAY_GET_REGISTRY: u32 = 1;
const REGISTRY_BIND: u32 = 0;
const SHM_CREATE_POOL: u32 = 0;
const POOL_CREATE_BUFFER: u32 = 0;
const POOL_DESTROY: u32 = 1;
const BUFFER_DESTROY: u32 = 0;
const SURFACE_ATTACH: u32 = 1;
const SURFACE_DAMAGE: u32 = 2;
const SURFACE_FRAME: u32 = 3;
const SURFACE_COMMIT: u32 = 6;

/// The first version of each interface has all that Kiln needs.
const VERSION: u32 = 1;
const SHM_NAME: &CStr = c"wl_shm";

/// A `wl_proxy`. A `wl_display` is one too.
type Proxy = *mut c_void;
type EventQueue = *mut c_void;

/// The address of a `wl_interface`.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Interface(usize);

/// A `wl_argument`.
#[repr(C)]
union Argument {
    int: i32,
    uint: u32,
    pointer: *const c_void,
}

/// The place of the object that a request creates.
const NEW_ID: Argument = Argument { pointer: ptr::null() };

fn int(int: i32) -> Argument {
    Argument { int }
}

symbols!("libwayland-client.so.0" {
    wl_display_create_queue: unsafe extern "C" fn(Proxy) -> EventQueue,
    wl_event_queue_destroy: unsafe extern "C" fn(EventQueue),
    wl_display_roundtrip_queue: unsafe extern "C" fn(Proxy, EventQueue) -> c_int,
    wl_display_prepare_read_queue: unsafe extern "C" fn(Proxy, EventQueue) -> c_int,
    wl_display_dispatch_queue_pending: unsafe extern "C" fn(Proxy, EventQueue) -> c_int,
    wl_display_read_events: unsafe extern "C" fn(Proxy) -> c_int,
    wl_display_cancel_read: unsafe extern "C" fn(Proxy),
    wl_display_flush: unsafe extern "C" fn(Proxy) -> c_int,
    wl_display_get_fd: unsafe extern "C" fn(Proxy) -> c_int,
    wl_proxy_create_wrapper: unsafe extern "C" fn(Proxy) -> Proxy,
    wl_proxy_wrapper_destroy: unsafe extern "C" fn(Proxy),
    wl_proxy_set_queue: unsafe extern "C" fn(Proxy, EventQueue),
    wl_proxy_add_listener: unsafe extern "C" fn(Proxy, *const c_void, *const Inbox) -> c_int,
    wl_proxy_marshal_array: unsafe extern "C" fn(Proxy, u32, *mut Argument),
    wl_proxy_marshal_array_constructor_versioned: unsafe extern "C" fn(Proxy, u32, *mut Argument, Interface, u32) -> Proxy,
    wl_proxy_destroy: unsafe extern "C" fn(Proxy),
    wl_registry_interface: Interface,
    wl_shm_interface: Interface,
    wl_shm_pool_interface: Interface,
    wl_buffer_interface: Interface,
    wl_callback_interface: Interface,
});

/// The application's connection to a compositor.
#[derive(Clone)]
pub struct Display {
    address: usize,
    symbols: Arc<Symbols>,
}

impl Display {
    /// # Safety
    /// The display must stay connected while the result or a clone is in use.
    pub unsafe fn new(display: *mut vk::wl_display) -> Result<Self> {
        Ok(Self { address: display.expose_provenance(), symbols: Arc::new(Symbols::load()?) })
    }

    fn proxy(&self) -> Proxy {
        ptr::with_exposed_provenance_mut(self.address)
    }
}

pub struct Queue {
    display: Display,
    raw: NonNull<c_void>,
}

impl Queue {
    pub fn new(display: &Display) -> VkResult<Rc<Self>> {
        // SAFETY: the display is connected.
        let raw = unsafe { (display.symbols.wl_display_create_queue)(display.proxy()) };
        Ok(Rc::new(Self { raw: NonNull::new(raw).ok_or(NO_MEMORY)?, display: display.clone() }))
    }

    /// Returns when the compositor has served all requests so far, and their events are delivered.
    pub fn round_trip(&self) -> VkResult<()> {
        // SAFETY: the display is connected, and the queue is its own.
        check(unsafe { (self.display.symbols.wl_display_roundtrip_queue)(self.display.proxy(), self.raw.as_ptr()) })
    }

    /// Delivers the events that have come. If there are none, it waits for some, but no longer than `patience`.
    pub fn deliver_events(&self, patience: Duration) -> VkResult<()> {
        let (wl, display, queue) = (&self.display.symbols, self.display.proxy(), self.raw.as_ptr());
        // SAFETY: the display is connected, so its socket is open. A read that is prepared is done or cancelled.
        unsafe {
            // This fails if another thread has already read events for the queue.
            if (wl.wl_display_prepare_read_queue)(display, queue) == 0 {
                self.flush();
                let socket = BorrowedFd::borrow_raw((wl.wl_display_get_fd)(display));
                if wait_for_input(socket, patience) {
                    check((wl.wl_display_read_events)(display))?;
                } else {
                    (wl.wl_display_cancel_read)(display);
                }
            }
            check((wl.wl_display_dispatch_queue_pending)(display, queue))
        }
    }

    /// Sends the requests so far. A broken connection shows when events are next delivered.
    pub fn flush(&self) {
        // SAFETY: the display is connected.
        unsafe { (self.display.symbols.wl_display_flush)(self.display.proxy()) };
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        self.flush();
        // SAFETY: each of the queue's objects holds it, so none is left.
        unsafe { (self.display.symbols.wl_event_queue_destroy)(self.raw.as_ptr()) };
    }
}

fn check(result: c_int) -> VkResult<()> {
    if result < 0 { Err(LOST) } else { Ok(()) }
}

/// One number for each event that an object has had.
type Inbox = RefCell<Vec<u32>>;

extern "C" fn note_number(inbox: &Inbox, _: Proxy, number: u32) {
    inbox.borrow_mut().push(number);
}

extern "C" fn note_event(inbox: &Inbox, _: Proxy) {
    inbox.borrow_mut().push(0);
}

unsafe extern "C" fn note_shm_global(inbox: &Inbox, _: Proxy, name: u32, interface: *const c_char, _version: u32) {
    // SAFETY: libwayland passes a string.
    if unsafe { CStr::from_ptr(interface) } == SHM_NAME {
        inbox.borrow_mut().push(name);
    }
}

extern "C" fn ignore_removed_global(_: &Inbox, _: Proxy, _name: u32) {}

/// A function for each event of an interface.
type Listener = &'static [*const ()];

const REGISTRY_LISTENER: Listener = &[note_shm_global as _, ignore_removed_global as _];
const SHM_LISTENER: Listener = &[note_number as _];
const POOL_LISTENER: Listener = &[];
const BUFFER_LISTENER: Listener = &[note_event as _];
const CALLBACK_LISTENER: Listener = &[note_number as _];

/// A proxy whose events, and those of the objects that it creates, go to Kiln's queue.
struct Object {
    proxy: Proxy,
    queue: Rc<Queue>,
    inbox: Rc<Inbox>,
    destroy: unsafe extern "C" fn(Proxy),
}

impl Object {
    /// Stands in for one of the application's objects, which keeps its own queue.
    ///
    /// # Safety
    /// `proxy` must belong to the queue's display, and live while requests are sent through the result.
    unsafe fn wrap(queue: &Rc<Queue>, proxy: Proxy) -> VkResult<Self> {
        let wl = &queue.display.symbols;
        // SAFETY: the proxy is alive, and the wrapper is checked before it is used.
        let proxy = unsafe {
            let wrapper = NonNull::new((wl.wl_proxy_create_wrapper)(proxy)).ok_or(NO_MEMORY)?.as_ptr();
            (wl.wl_proxy_set_queue)(wrapper, queue.raw.as_ptr());
            wrapper
        };
        Ok(Self { proxy, queue: queue.clone(), inbox: Rc::default(), destroy: wl.wl_proxy_wrapper_destroy })
    }

    fn symbols(&self) -> &Symbols {
        &self.queue.display.symbols
    }

    /// # Safety
    /// The arguments must be those of this request of the object's interface.
    unsafe fn send(&self, request: u32, arguments: &mut [Argument]) {
        // SAFETY: the proxy is alive, and the caller vouches for the rest.
        unsafe { (self.symbols().wl_proxy_marshal_array)(self.proxy, request, arguments.as_mut_ptr()) };
    }

    /// # Safety
    /// As for [`Self::send`]. The request must create an object of `interface`, whose events `listener` must fit.
    unsafe fn create(
        &self,
        request: u32,
        arguments: &mut [Argument],
        interface: Interface,
        listener: Listener,
    ) -> VkResult<Self> {
        let (wl, inbox) = (self.symbols(), Rc::<Inbox>::default());
        let construct = wl.wl_proxy_marshal_array_constructor_versioned;
        // SAFETY: the caller vouches for the request. The inbox outlives the new proxy.
        unsafe {
            let proxy = construct(self.proxy, request, arguments.as_mut_ptr(), interface, VERSION);
            let proxy = NonNull::new(proxy).ok_or(NO_MEMORY)?.as_ptr();
            (wl.wl_proxy_add_listener)(proxy, listener.as_ptr().cast(), Rc::as_ptr(&inbox));
            Ok(Self { proxy, queue: self.queue.clone(), inbox, destroy: wl.wl_proxy_destroy })
        }
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        // SAFETY: this is the function for this kind of proxy.
        unsafe { (self.destroy)(self.proxy) };
    }
}

/// The compositor's `wl_shm`, which makes buffers from files.
pub struct Shm(Object);

/// How pixels lie in a buffer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BufferLayout {
    pub width: i32,
    pub height: i32,
    pub stride: i32,
    /// One of [`Shm::formats`].
    pub format: u32,
}

impl Shm {
    pub fn bind(queue: &Rc<Queue>) -> VkResult<Self> {
        let wl = &queue.display.symbols;
        // SAFETY: the display is connected, and the request takes a new id.
        let registry = unsafe {
            let display = Object::wrap(queue, queue.display.proxy())?;
            display.create(DISPLAY_GET_REGISTRY, &mut [NEW_ID], wl.wl_registry_interface, REGISTRY_LISTENER)?
        };
        queue.round_trip()?;
        let name = *registry.inbox.borrow().first().ok_or(LOST)?;
        let interface = Argument { pointer: SHM_NAME.as_ptr().cast() };
        let mut arguments = [Argument { uint: name }, interface, Argument { uint: VERSION }, NEW_ID];
        // SAFETY: the request takes a name, an interface, a version and a new id.
        let shm = unsafe { registry.create(REGISTRY_BIND, &mut arguments, wl.wl_shm_interface, SHM_LISTENER) }?;
        queue.round_trip()?;
        Ok(Self(shm))
    }

    pub fn formats(&self) -> Vec<u32> {
        self.0.inbox.borrow().clone()
    }

    pub fn create_buffer(&self, file: BorrowedFd<'_>, size: i32, layout: BufferLayout) -> VkResult<Buffer> {
        let wl = self.0.symbols();
        let BufferLayout { width, height, stride, format } = layout;
        let mut of_pool = [NEW_ID, int(file.as_raw_fd()), int(size)];
        let mut of_buffer = [NEW_ID, int(0), int(width), int(height), int(stride), Argument { uint: format }];
        // SAFETY: these are the requests' arguments, and libwayland makes its own copy of the descriptor.
        unsafe {
            let pool = self.0.create(SHM_CREATE_POOL, &mut of_pool, wl.wl_shm_pool_interface, POOL_LISTENER)?;
            let buffer = pool.create(POOL_CREATE_BUFFER, &mut of_buffer, wl.wl_buffer_interface, BUFFER_LISTENER);
            pool.send(POOL_DESTROY, &mut []);
            buffer.map(Buffer)
        }
    }
}

pub struct Buffer(Object);

impl Buffer {
    /// Whether the compositor has finished with it since it was last committed.
    pub fn is_released(&self) -> bool {
        !self.0.inbox.borrow().is_empty()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the request takes nothing.
        unsafe { self.0.send(BUFFER_DESTROY, &mut []) };
    }
}

/// Tells when the compositor has used a commit, and wants the next.
pub struct FrameCallback(Object);

impl FrameCallback {
    pub fn is_done(&self) -> bool {
        !self.0.inbox.borrow().is_empty()
    }
}

/// The application's `wl_surface`.
pub struct Surface(Object);

impl Surface {
    /// # Safety
    /// The surface must belong to the queue's display, and live while the result's methods are called.
    pub unsafe fn wrap(queue: &Rc<Queue>, surface: *mut vk::wl_surface) -> VkResult<Self> {
        // SAFETY: by this function's contract.
        unsafe { Object::wrap(queue, surface) }.map(Self)
    }

    /// For the next commit.
    pub fn request_frame_callback(&self) -> VkResult<FrameCallback> {
        let interface = self.0.symbols().wl_callback_interface;
        // SAFETY: the request takes a new id.
        unsafe { self.0.create(SURFACE_FRAME, &mut [NEW_ID], interface, CALLBACK_LISTENER) }.map(FrameCallback)
    }

    pub fn commit(&self, buffer: &Buffer) {
        buffer.0.inbox.borrow_mut().clear();
        // SAFETY: the requests take a buffer and its offset, a rectangle, and nothing.
        unsafe {
            self.0.send(SURFACE_ATTACH, &mut [Argument { pointer: buffer.0.proxy }, int(0), int(0)]);
            // Covers the surface whatever scale and transform the application has given it.
            self.0.send(SURFACE_DAMAGE, &mut [0, 0, i32::MAX, i32::MAX].map(int));
            self.0.send(SURFACE_COMMIT, &mut []);
        }
        self.0.queue.flush();
    }
}
