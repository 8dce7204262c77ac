//! A small schema, as generated code would declare it.
//!
//! ```text
//! TYPE height = REAL; END_TYPE;
//! TYPE shape = ENUMERATION OF (round, u); END_TYPE;
//! ENTITY plant; name : STRING; END_ENTITY;
//! ENTITY tree SUBTYPE OF (plant); outline : LIST OF height; rings : INTEGER; END_ENTITY;
//! ENTITY climber SUBTYPE OF (plant); support : OPTIONAL plant; END_ENTITY;
//! ENTITY weed SUBTYPE OF (plant); DERIVE SELF\plant.name : STRING := 'weed'; END_ENTITY;
//! ENTITY bed; shape : shape; is_raised : LOGICAL; END_ENTITY;
//! ENTITY advanced_face; END_ENTITY;
//! ```

use express_runtime::schema::{
    Aggregate, AggregateKind, Attribute, DefinedType, Entity, Item, Schema, Type, Underlying, Width,
};

pub static ROUND: Item = Item::new(0, "round");
pub static U: Item = Item::new(1, "u");
pub static HEIGHT: DefinedType = DefinedType::new(0, "height", Underlying::Type(Type::Real));
static SHAPE: DefinedType = DefinedType::new(1, "shape", Underlying::Enumeration(&[&ROUND, &U]));
static HEIGHTS: Aggregate = Aggregate::new(AggregateKind::List, Type::Defined(&HEIGHT));

pub static PLANT: Entity = Entity::new(0, "plant").with_attributes(&[&NAME]);
pub static TREE: Entity =
    Entity::new(1, "tree").subtype_of(&[&PLANT]).with_attributes(&[&OUTLINE, &RINGS]);
pub static CLIMBER: Entity =
    Entity::new(2, "climber").subtype_of(&[&PLANT]).with_attributes(&[&SUPPORT]);
pub static WEED: Entity =
    Entity::new(3, "weed").subtype_of(&[&PLANT]).with_attributes(&[&WEED_NAME]);
pub static BED: Entity = Entity::new(4, "bed").with_attributes(&[&BED_SHAPE, &IS_RAISED]);
pub static ADVANCED_FACE: Entity = Entity::new(5, "advanced_face");

pub static NAME: Attribute = Attribute::new(0, &PLANT, "name", Type::String(Width::Any));
pub static OUTLINE: Attribute = Attribute::new(1, &TREE, "outline", Type::Aggregate(&HEIGHTS));
pub static RINGS: Attribute = Attribute::new(2, &TREE, "rings", Type::Integer);
pub static SUPPORT: Attribute =
    Attribute::new(3, &CLIMBER, "support", Type::Entity(&PLANT)).optional();
static WEED_NAME: Attribute =
    Attribute::new(4, &WEED, "name", Type::String(Width::Any)).derived().redeclaring(&NAME);
static BED_SHAPE: Attribute = Attribute::new(5, &BED, "shape", Type::Defined(&SHAPE));
static IS_RAISED: Attribute = Attribute::new(6, &BED, "is_raised", Type::Logical);

pub static SCHEMA: Schema = Schema::new("garden")
    .with_entities(&[&PLANT, &TREE, &CLIMBER, &WEED, &BED, &ADVANCED_FACE])
    .with_attributes(&[&NAME, &OUTLINE, &RINGS, &SUPPORT, &WEED_NAME, &BED_SHAPE, &IS_RAISED])
    .with_types(&[&HEIGHT, &SHAPE])
    .with_items(&[&ROUND, &U])
    .with_short_names(&[("CLMBR", &CLIMBER)]);
