## A paved courtyard with rows of solids, under a sun and three lamps that all cast shadows.
extends Node3D

const ROWS: int = 6

var tile_colors: ImageTexture = tiles(false)
var tile_normals: ImageTexture = tiles(true)


func _ready() -> void:
	add_surroundings("effects" in OS.get_cmdline_user_args())
	add_lights()
	add_solids()
	var camera: Camera3D = Camera3D.new()
	add_child(camera)
	camera.fov = 50
	camera.look_at_from_position(Vector3(7, 5, 9), Vector3(0, -0.5, 0))

	var picture: Image
	for frame: int in int(OS.get_environment("FRAMES")):
		await RenderingServer.frame_post_draw
		# Reading the frame back waits until the driver has drawn it.
		picture = get_viewport().get_texture().get_image()
		print("frame done")
	get_tree().quit(picture.save_png("res://picture.png"))


func add_surroundings(with_effects: bool) -> void:
	var environment: Environment = Environment.new()
	environment.background_mode = Environment.BG_SKY
	environment.sky = Sky.new()
	environment.sky.sky_material = ProceduralSkyMaterial.new()
	environment.sky.radiance_size = Sky.RADIANCE_SIZE_64
	environment.tonemap_mode = Environment.TONE_MAPPER_FILMIC
	environment.ssao_enabled = with_effects
	environment.ssil_enabled = with_effects
	environment.ssr_enabled = with_effects
	environment.glow_enabled = with_effects
	var world: WorldEnvironment = WorldEnvironment.new()
	world.environment = environment
	add_child(world)


func add_lights() -> void:
	var sun: DirectionalLight3D = DirectionalLight3D.new()
	sun.rotation_degrees = Vector3(-38, -50, 0)
	sun.shadow_enabled = true
	sun.directional_shadow_max_distance = 40
	add_child(sun)
	for index: int in 3:
		var lamp: OmniLight3D = OmniLight3D.new()
		lamp.position = Vector3(3.6, 2.4, 0).rotated(Vector3.UP, index * TAU / 3)
		lamp.light_color = Color.from_hsv(index / 3.0, 0.6, 1)
		lamp.light_energy = 3
		lamp.omni_range = 7
		lamp.shadow_enabled = true
		add_child(lamp)


func add_solids() -> void:
	var paving: StandardMaterial3D = tiled_material(Color(0.6, 0.55, 0.5), 0.3, 0)
	paving.uv1_scale = Vector3(6, 6, 1)
	var ground: PlaneMesh = PlaneMesh.new()
	ground.size = Vector2(30, 30)
	add_solid(ground, paving, Vector3.ZERO)

	var shapes: Array[Mesh] = [SphereMesh.new(), BoxMesh.new(), TorusMesh.new(), CapsuleMesh.new(), PrismMesh.new()]
	for row: int in ROWS:
		for column: int in ROWS:
			var index: int = row * ROWS + column
			var color: Color = Color.from_hsv(fmod(index * 0.13, 1), 0.6, 0.9)
			var material: StandardMaterial3D = tiled_material(color, 0.15 + 0.8 * column / ROWS, row % 2)
			var shape: Mesh = shapes[index % shapes.size()]
			var place: Vector3 = 2.1 * Vector3(column - ROWS / 2.0, 0, row - ROWS / 2.0)
			add_solid(shape, material, place + Vector3.UP * shape.get_aabb().end.y)


func add_solid(shape: Mesh, material: Material, place: Vector3) -> void:
	var solid: MeshInstance3D = MeshInstance3D.new()
	solid.mesh = shape
	solid.material_override = material
	solid.position = place
	add_child(solid)


func tiled_material(color: Color, roughness: float, metallic: float) -> StandardMaterial3D:
	var material: StandardMaterial3D = StandardMaterial3D.new()
	material.albedo_color = color
	material.albedo_texture = tile_colors
	material.normal_enabled = true
	material.normal_texture = tile_normals
	material.roughness = roughness
	material.metallic = metallic
	return material


## Four by four tiles with grooves between them, as colors or as a normal map.
static func tiles(as_normals: bool) -> ImageTexture:
	var image: Image = Image.create_empty(256, 256, false, Image.FORMAT_RGBA8)
	for y: int in 256:
		for x: int in 256:
			var from_groove: float = minf(absf(sin(x * PI / 64)), absf(sin(y * PI / 64)))
			var height: float = 0.5 + 0.5 * smoothstep(0, 0.25, from_groove)
			image.set_pixel(x, y, Color(height, height, height))
	if as_normals:
		image.bump_map_to_normal_map(4)
	image.generate_mipmaps(as_normals)
	return ImageTexture.create_from_image(image)
